namespace SimCluster.Core.Forecasting;

/// <summary>
/// What the series of a pool do together. Each of them would work out the same, so a movement never changes, and the first to learn from
/// an episode leaves the result for the others.
/// </summary>
internal sealed class Movement
{
    private static readonly Lesson?[] s_lessons = new Lesson?[256];

    private readonly LevelTracker _tracker;
    private Outlook? _outlook;

    public Movement(double episodesPerYear) => _tracker = new LevelTracker(episodesPerYear) { Hedges = true };

    public bool HasStarted => _tracker.HasStarted;

    /// <summary>The factor that the last episode turned out to have.</summary>
    public double Hindsight { get; private set; }

    public static Movement Load(BinaryReader reader, double episodesPerYear)
    {
        var movement = new Movement(episodesPerYear);
        movement._tracker.Load(reader);
        return movement;
    }

    /// <summary>The factors of so many episodes from the first on.</summary>
    public ReadOnlySpan<Estimate> Predict(int firstEpisode, int count)
    {
        if (_outlook is not { } known || known.First != firstEpisode || known.Factors.Length < count)
        {
            known = new Outlook(firstEpisode, new Estimate[count]);
            _tracker.LookAhead(firstEpisode, known.Factors);
            _outlook = known;
        }

        return known.Factors.AsSpan(0, count);
    }

    public Movement After(int episode, Evidence common)
    {
        ref Lesson? slot = ref s_lessons[common.Expected.GetHashCode() & (s_lessons.Length - 1)];
        if (slot is { } known && (known.Episode, known.Common) == (episode, common) && known.Before._tracker.IsSameAs(_tracker))
        {
            return known.After;
        }

        var after = new Movement(_tracker.EpisodesPerYear);
        after._tracker.CopyFrom(_tracker);
        if (!HasStarted)
        {
            after._tracker.Start(episode, new Estimate(1, 1));
        }

        after.Hindsight = after._tracker.Learn(episode, common);
        slot = new Lesson(this, episode, common, after);
        return after;
    }

    public void Save(BinaryWriter writer) => _tracker.Save(writer);

    private sealed record Lesson(Movement Before, int Episode, Evidence Common, Movement After);

    private sealed record Outlook(int First, Estimate[] Factors);
}
