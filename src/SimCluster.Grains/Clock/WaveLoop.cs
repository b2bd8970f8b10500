namespace SimCluster.Grains;

/// <summary>How far a run in waves has come.</summary>
/// <param name="ShardsAtOnce">The most shards that memory allows to be alive.</param>
/// <param name="Microseconds">The estimated work of one wave. It is stored, so that two clocks for one run would cut the same
/// waves.</param>
internal sealed record WaveState(int ShardsAtOnce, double Microseconds)
{
    /// <summary>The shards whose results are stored, and whose tallies are in <see cref="Sums"/>.</summary>
    public int ShardsDone { get; init; }

    public byte[]? Sums { get; init; }

    public int SumsFormat { get; init; } = StoredBytes.CurrentFormat;
}

/// <summary>
/// Plays a run in bounded memory. Each shard plays every episode as one tick, stores its results and frees itself, and the next takes
/// its place at once. A wave is the stretch of shards between two saves of the clock, so it is all that a crash can cost.
/// </summary>
internal sealed class WaveLoop(ActiveRun run, ClockRecord record, ShardHomes homes, ClockServices services)
{
    private const int MostPointsInAWave = 50_000;

    private readonly TickSums _sums = new(run.Plan, 0, run.Plan.Episodes);
    private readonly LoadMeter _meter = new(run.Plan, record.State!.Progress.Load, services.Time);
    private double _microseconds;

    private RunProgress Progress => record.State!.Progress;

    public async Task Play(CancellationToken stop)
    {
        WaveState waves = record.State!.Waves!;
        if (waves.Sums is { } saved)
        {
            using BinaryReader reader = new StoredBytes(saved, waves.SumsFormat).Reader();
            _sums.Load(reader);
        }

        var fleet = new FleetTicks(run, services, homes, _meter, Show) { FirstShard = waves.ShardsDone, MostInFlight = waves.ShardsAtOnce };
        TickRequest request = record.State.Request(0, run.Plan.Episodes) with { IsLast = true, Leaves = true };
        await fleet.Play(request, Add, stop);
    }

    private async Task Add(ShardPlan shard, TickTally tally)
    {
        _sums.Add(shard, tally);
        _microseconds += shard.ProductLocations * (WorkSizes.GrainMicroseconds + (shard.Group.EpisodeMicroseconds * shard.Cell.Episodes));
        bool isLast = shard.Index == run.Plan.Shards.Count - 1;
        bool isFull = _microseconds >= record.State!.Waves!.Microseconds || _sums.PendingPoints >= MostPointsInAWave;
        if (isLast || (isFull && run.Pools.EndsCrew(shard.Index)))
        {
            await EndWave(shard.Index + 1, isLast);
            _microseconds = 0;
        }
    }

    private async Task EndWave(int shardsDone, bool isLast)
    {
        IReadOnlyList<LearnerStanding> learners = _sums.Standings();
        int episode = isLast ? Progress.Episodes : 0, wave = (int)Progress.Load.TickSeconds.Count;
        TickTimes times = _meter.EndTick(wave, episode, learners.Sum(learner => learner.EpisodesPlayed), pace: null);
        _meter.StartTick();
        RunProgress next = Progress with
        {
            Phase = isLast ? RunPhase.Finished : RunPhase.Running,
            Episode = episode,
            ShareDone = (double)shardsDone / run.Plan.Shards.Count,
            Learners = learners,
            Groups = _sums.Groups(),
            Load = _meter.Read(),
        };
        IReadOnlyList<CurvePoint> points = _sums.TakePoints();
        ClockState state = record.State! with
        {
            Progress = isLast ? next with { Thresholds = ThresholdWatch.Judge(run.Plan, next, _sums.Thresholds) } : next,
            Waves = record.State.Waves! with
            {
                ShardsDone = shardsDone,
                Sums = isLast ? null : StoredBytes.Pack(_sums.Save),
                SumsFormat = StoredBytes.CurrentFormat,
            },
        };
        await record.Save(state, points, wave < TickTimes.MostKept ? times : null);
    }

    private void Show(double share, string? problem) =>
        record.Show(Progress with { ShareDone = Math.Max(share, Progress.ShareDone), Load = _meter.Read(), Problem = problem });
}
