namespace SimCluster.Runs;

/// <summary>The memory that a run may use. Every silo is taken to be as large as this process.</summary>
/// <param name="Silos">The processes that share the fleet.</param>
/// <param name="Limit">What the user allowed with --memory, over all of them.</param>
/// <param name="HoldsClient">Whether the results are gathered in the same process, as in an embedded run.</param>
/// <param name="OtherRunsBytes">What other runs hold on these silos.</param>
internal sealed record MemoryRoom(int Silos, long? Limit, bool HoldsClient, long OtherRunsBytes = 0)
{
    /// <summary>Whether anyone could follow the run from one episode to the next, on its page or in its metrics.</summary>
    public bool IsWatched { get; init; } = true;

    public long AvailableBytes { get; init; } = (Silos * ProcessMemory.AvailableBytes) - OtherRunsBytes;

    public long Bytes => Math.Min(AvailableBytes, Limit ?? long.MaxValue);
}

/// <summary>How a run fits in memory.</summary>
/// <param name="Bytes">What its grains hold at one time, over all silos.</param>
/// <param name="ShardsAtOnce">Set if it is played in waves, with only this many shards alive.</param>
/// <param name="Refusal">Set if it does not fit either way.</param>
internal sealed record MemoryFit(long Bytes, int? ShardsAtOnce = null, string? Refusal = null);

/// <summary>Estimates what a run holds in memory, and decides whether it is played in waves. Nothing here changes a result.</summary>
internal sealed class MemoryNeeds(RunPlan plan)
{
    public const int CallsPerCore = 3;

    private const long ProcessBytes = 200L << 20, GrainBytes = 2_500;

    /// <summary>The collector needs room beside what is alive, or it runs all the time.</summary>
    private const double Headroom = 1.25;

    /// <summary>Above these, one tick's curve points are too many for the clock to hold, so the cells take turns.</summary>
    private const int MostCurvesTogether = 10_000, MostCellsTogether = 1000;

    /// <summary>Above this, keeping every grain alive costs a third of the time, and is not worth it if nobody is looking.</summary>
    private const int MostUnwatched = 100_000;

    private readonly (CellPlan Cell, GroupPlan Group)[] _groups =
        [.. plan.Cells.SelectMany(cell => cell.Groups.Select(group => (cell, group)))];

    private readonly Dictionary<int, int> _pointsIn = [];
    private readonly int _episodes = plan.Episodes, _episodesPerTick = WorkSizes.EpisodesPerTick(plan);

    /// <summary>Every grain at once, with the tally that each shard keeps of its last tick.</summary>
    public long FleetBytes => plan.Shards.Sum(shard => BytesOf(shard, _episodesPerTick));

    /// <summary>The figures of each learner and each pair of learners, for every cell and group. All else goes to disk.</summary>
    public long ClientBytes => (Scoreboards * (2000 + (Learners * 800L) + (Learners * (Learners - 1) * 50L)))
        + _groups.Sum(part => part.Cell.Periods * 8L * (Learners + 1));

    /// <summary>Waves have no ticks to time, and none at which to measure a recovery. A crew gains nothing from them.</summary>
    private bool LosesNothingInWaves => !plan.Thresholds.Any(threshold => threshold.IsOnLoad)
        && plan.Stored.Events is null && new PoolPlan(plan).LargestCrew == 1;

    private int Learners => plan.LearnerNames.Count;

    private long Scoreboards => plan.Cells.Sum(cell => cell.Groups.Count > 1 ? cell.Groups.Count + 1L : 1);

    private long PlanBytes => (plan.Cells.Count * (8000 + (Learners * 1000L))) + (_groups.Length * 3000L) + (plan.Shards.Count * 200L);

    public MemoryFit FitInto(MemoryRoom room)
    {
        long fixedBytes = (room.Silos * (ProcessBytes + PlanBytes)) + (room.HoldsClient ? PlanBytes + ClientBytes : 0);
        long fleet = FleetBytes, together = fixedBytes + fleet + (Scoreboards * Learners * PointsIn(_episodesPerTick) * 300);
        if (plan.Clock.Schedule is not null)
        {
            return new MemoryFit(fleet, null, Refusal(
                together, room, "A run with a pace keeps all of them alive. Remove the pace, so that it can be played in waves, or use"));
        }

        bool wantsTicks = plan.Clock.EpisodesPerTick is not null || plan.Thresholds.Any(threshold => threshold.Aborts);
        bool isWide = Scoreboards * Learners > MostCurvesTogether || plan.Cells.Count > MostCellsTogether;
        bool isUnwatched = !room.IsWatched && plan.ProductLocations > MostUnwatched && LosesNothingInWaves;
        if (plan.Shards.Count == 0 || (together + ((Headroom - 1) * fleet) <= room.Bytes && (wantsTicks || !(isWide || isUnwatched))))
        {
            return new MemoryFit(fleet);
        }

        long shard = (long)(Headroom * plan.Shards.Max(each => BytesOf(each, _episodes)));
        long most = CallsPerCore * Environment.ProcessorCount * Math.Max(room.Silos, 1);
        int atOnce = (int)Math.Clamp((room.Bytes - fixedBytes) / shard, 1, 4 * most);

        // A crew starts whenever there is room for one more shard, and is then alive as a whole.
        int crew = new PoolPlan(plan).LargestCrew;
        atOnce = Math.Max(atOnce - crew + 1, 1);
        string lead = crew == 1 ? "That is so even in waves. Use" : "All that share must be alive together. Share less widely, or use";
        return new MemoryFit(shard * (Math.Min(atOnce, most) + crew - 1), atOnce, Refusal(fixedBytes + (crew * shard), room, lead));
    }

    /// <summary>A cluster's client holds the plan and the summary by itself.</summary>
    public string? RefusalOfClient() =>
        Refusal(ProcessBytes + PlanBytes + ClientBytes, new MemoryRoom(1, null, HoldsClient: true), "That is for this client alone. Use");

    private string? Refusal(long needed, MemoryRoom room, string lead)
    {
        const double Hundredths = (1 << 30) / 100.0;

        // One is rounded up and the other down, so the two figures always differ.
        return needed <= room.Bytes ? null
            : $"{plan.ProductLocations:N0} product-locations need about {Math.Ceiling(needed / Hundredths) / 100:N2} GiB of memory, and "
            + $"{Math.Floor(Math.Max(room.Bytes, 0) / Hundredths) / 100:N2} GiB is "
            + (room.Limit <= room.AvailableBytes ? "allowed by --memory. " : "available (in a container, that is 75% of its limit). ")
            + $"{lead} fewer learners, cells or groups, a smaller max_stock, or more memory.";
    }

    /// <summary>A shard's tally is held open, packed, and again by the clock.</summary>
    private long BytesOf(ShardPlan shard, int episodesPerTick) =>
        (shard.ProductLocations * (shard.Group.BytesEach + GrainBytes)) + (4 * GrainBytes)
        + (Learners * (1
        + PointsIn(episodesPerTick)) * (episodesPerTick < _episodes ? 1 : 3) * (shard.Group.ProductLocations > 16 ? 2400L : 700));

    /// <summary>The first tick has the most points of a curve, since they lie closest together there.</summary>
    private long PointsIn(int episodes) => _pointsIn.TryGetValue(episodes, out int points) ? points
        : _pointsIn[episodes] = plan.CurveEpisodes(plan.Cells.MaxBy(cell => cell.Episodes)!, 0, episodes).Length;
}
