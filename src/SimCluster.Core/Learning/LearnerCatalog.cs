namespace SimCluster.Core.Learning;

/// <summary>The algorithms that can be named, from one provider or several. Scenarios, their schema and `fit` all ask it.</summary>
internal sealed class LearnerCatalog(params IEnumerable<LearnerKind>[] providers)
{
    public static LearnerCatalog BuiltIn { get; } = new(BuiltInLearners.Kinds);

    /// <summary>A scenario can also name a learner that is a program of the user's.</summary>
    public static LearnerCatalog ForScenarios { get; } = new(BuiltInLearners.Kinds, [ExternalLearner.Kind]);

    public IReadOnlyList<LearnerKind> Kinds { get; } = [.. providers.SelectMany(kinds => kinds)];

    public IReadOnlyList<string> Names => NamesOf(_ => true);

    public LearnerKind this[string algorithm] => Kinds.FirstOrDefault(kind => kind.Name == algorithm)
        ?? throw new ArgumentException($"The algorithm must be one of {string.Join(", ", Names)}.");

    public IReadOnlyList<string> NamesOf(Func<LearnerKind, bool> isWanted) => [.. Kinds.Where(isWanted).Select(kind => kind.Name)];
}
