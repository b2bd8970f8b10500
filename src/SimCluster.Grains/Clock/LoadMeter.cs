namespace SimCluster.Grains;

/// <summary>Carries a run's <see cref="RunLoad"/> on from its stored value.</summary>
internal sealed class LoadMeter(RunPlan plan, RunLoad stored, TimeProvider time)
{
    private const int MostTimelineSamples = 256;
    private const int MostSilosRemembered = 256;

    /// <summary>Short enough that the work of a dead silo is soon made up, and long enough to keep checkpoints near 5% of a run.</summary>
    private const double ShortestIntervalSeconds = 10, RoundsPerInterval = 20;

    /// <summary>The speed assumed for the first round, before any was timed.</summary>
    private const double CheckpointBytesPerSecond = 1e9;

    private readonly long _started = time.GetTimestamp();
    private readonly double _guessedRoundSeconds = WorkSizes.Bytes(plan) / CheckpointBytesPerSecond;
    private readonly List<SiloLoad> _silos = [.. stored.Silos.TakeLast(MostSilosRemembered).Select(silo => silo with { Shards = 0 })];
    private readonly int[] _siloOfShard = [.. plan.Shards.Select(_ => -1)];
    private readonly DateTimeOffset[] _checkpointOfShard = [.. plan.Shards.Select(_ => stored.OldestCheckpoint)];
    private RunLoad _load = stored;
    private long _tickStarted = time.GetTimestamp();

    public TimeSpan CheckpointInterval =>
        plan.Clock.CheckpointInterval ?? TimeSpan.FromSeconds(Math.Max(ShortestIntervalSeconds, RoundsPerInterval * RoundSeconds()));

    private double ElapsedSeconds => _load.ElapsedSeconds + time.GetElapsedTime(_started).TotalSeconds;

    public void EndWarmUp() => _load = _load with { WarmUpSeconds = ElapsedSeconds };

    public void StartTick() => _tickStarted = time.GetTimestamp();

    public void AddRetry() => _load = _load with { Retries = _load.Retries + 1 };

    public void Add(ShardPlan shard, TickRequest request, TickReply reply)
    {
        _load = _load with
        {
            ShardSeconds = _load.ShardSeconds + reply.Seconds,
            Checkpoints = _load.Checkpoints + (reply.CheckpointSeconds is null ? 0 : 1),
            CheckpointSeconds = _load.CheckpointSeconds + (reply.CheckpointSeconds ?? 0),
            ReplayedEpisodes = _load.ReplayedEpisodes + reply.ReplayedEpisodes,
        };
        _checkpointOfShard[shard.Index] = reply.LastCheckpoint ?? _checkpointOfShard[shard.Index];
        if (reply.Tally is not null)
        {
            long episodes = Math.Min(request.To, shard.Cell.Episodes) - Math.Min(request.From, shard.Cell.Episodes);
            int index = _siloOfShard[shard.Index] = IndexOf(reply.Silo.Endpoint.ToString());
            _silos[index] = _silos[index] with
            {
                EpisodesPlayed = _silos[index].EpisodesPlayed + (episodes * shard.ProductLocations * shard.Cell.Learners.Count),
                PeakMemoryBytes = Math.Max(_silos[index].PeakMemoryBytes, reply.PeakMemoryBytes),
            };
        }
    }

    public void EndTick(int episode, long episodesPlayed, TimeSpan lag)
    {
        double seconds = time.GetElapsedTime(_tickStarted).TotalSeconds;
        LogHistogram tickSeconds = _load.TickSeconds.Copy();
        tickSeconds.Add(seconds);
        long ticksPerSample = (plan.Episodes / _load.EpisodesPerTick / MostTimelineSamples) + 1;
        bool isSampled = tickSeconds.Count % ticksPerSample == 0 || episode == plan.Episodes;
        _load = _load with
        {
            EpisodesPlayed = episodesPlayed,
            TickSeconds = tickSeconds,
            LastTick = time.GetUtcNow(),
            LagSeconds = lag.TotalSeconds,
            MissedTicks = _load.MissedTicks + (lag > TimeSpan.Zero ? 1 : 0),
            Timeline = isSampled ? [.. _load.Timeline, new TickSample(ElapsedSeconds, episodesPlayed, seconds)] : _load.Timeline,
        };
    }

    public RunLoad Read() => _load with
    {
        ElapsedSeconds = ElapsedSeconds,
        CheckpointIntervalSeconds = CheckpointInterval.TotalSeconds,
        OldestCheckpoint = _checkpointOfShard.Min(),
        Silos = [.. _silos.Select((silo, index) => silo with { Shards = _siloOfShard.AsSpan().Count(index) })],
    };

    /// <summary>The wall time of one checkpoint of every shard. Shards work side by side, so their own times are scaled down.</summary>
    private double RoundSeconds()
    {
        if (_load.Checkpoints == 0 || _load.TickSeconds.Count == 0)
        {
            return _guessedRoundSeconds;
        }

        double overlap = Math.Max(1, _load.ShardSeconds / (_load.TickSeconds.Sum + time.GetElapsedTime(_tickStarted).TotalSeconds));
        return _load.CheckpointSeconds / _load.Checkpoints * plan.Shards.Count / overlap;
    }

    private int IndexOf(string silo)
    {
        int index = _silos.FindIndex(known => known.Silo == silo);
        if (index < 0)
        {
            _silos.Add(new SiloLoad(silo, 0, 0, 0));
        }

        return index < 0 ? _silos.Count - 1 : index;
    }
}
