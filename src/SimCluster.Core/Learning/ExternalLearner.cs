namespace SimCluster.Core.Learning;

/// <summary>
/// Stands in, in one product-location, for a user's program that learns for a whole shard. It only holds what is on its way to that
/// program, and the levels that came back.
/// </summary>
internal sealed class ExternalLearner(LearningTask task) : ILearner
{
    public const string Algorithm = "external";

    private readonly Observation[] _seen = [.. Enumerable.Repeat(Observation.Missing, task.Periods)];

    public static LearnerKind Kind { get; } =
        new(Algorithm, LearnerTraits.Online | LearnerTraits.Supply | LearnerTraits.Options, (_, task) => new ExternalLearner(task))
        {
            RelativeWork = 10,
        };

    public Policy Policy { get; } = new(task.Periods, 0);

    public void Observe(ReadOnlySpan<Observation> episode) => episode.CopyTo(_seen);

    /// <summary>Hands over the last episode's records once, since no learner is shown an episode that has none.</summary>
    public void TakeRecords(Span<int> stock, Span<int> sales)
    {
        for (int period = 0; period < _seen.Length; period++)
        {
            (stock[period], sales[period]) = _seen[period];
            _seen[period] = Observation.Missing;
        }
    }

    public bool Replan() => false;

    public void Save(BinaryWriter writer)
    {
    }

    public void Load(BinaryReader reader)
    {
    }
}
