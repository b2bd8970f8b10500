namespace SimCluster.Core;

/// <summary>A mistake in a user's learner, or in how it was given. Trying again will not cure it.</summary>
/// <param name="sentence">What went wrong, and the cure.</param>
/// <param name="details">The user's own traceback or output, which follows on indented lines.</param>
internal sealed class LearnerFailedException(string sentence, string? details = null)
    : Exception(string.IsNullOrWhiteSpace(details) ? sentence : $"{sentence}{Indent}{details.TrimEnd().ReplaceLineEndings(Indent)}")
{
    /// <summary>The only line break that a terminal is shown as one, so no user's text can pass for a message of ours.</summary>
    public const string Indent = "\n  ";

    /// <summary>The same failure, with the product-location in front, or the first of the batch that it happened in.</summary>
    public LearnerFailedException In(ProductLocationKey key, int others = 0) => new(
        $"Product {Wording.Quote(key.Product)} in {Wording.Quote(key.Location)}"
        + $"{(others > 0 ? $", or one of the {others} after it in its batch" : "")}: {Message}");
}
