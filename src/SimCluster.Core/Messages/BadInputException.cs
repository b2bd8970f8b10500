namespace SimCluster.Core;

/// <summary>Mistakes that the user can cure. The tool prints them with no stack trace and exits with code 2.</summary>
internal sealed class BadInputException(IReadOnlyList<Mistake> mistakes) : Exception(string.Join('\n', mistakes))
{
    public BadInputException(string source, string message)
        : this([new Mistake(source, null, message)])
    {
    }

    public BadInputException(string source, long line, string message)
        : this([new Mistake(source, line, message)])
    {
    }

    public IReadOnlyList<Mistake> Mistakes { get; } = mistakes;
}

/// <summary>One mistake: the file or flag, its line if it has one, and a message that ends with the cure.</summary>
internal sealed record Mistake(string Source, long? Line, string Message)
{
    public override string ToString() => Line is null ? $"{Source}: {Message}" : FormattableString.Invariant($"{Source}:{Line}: {Message}");
}
