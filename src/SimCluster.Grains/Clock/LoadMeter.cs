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

    private readonly int _episodes = plan.Episodes;
    private readonly long _started = time.GetTimestamp();
    private readonly double _guessedRoundSeconds = new MemoryNeeds(plan).FleetBytes / CheckpointBytesPerSecond;
    private readonly List<SiloLoad> _silos = [.. stored.Silos.TakeLast(MostSilosRemembered).Select(silo => silo with { Shards = 0 })];
    private readonly int[] _siloOfShard = [.. plan.Shards.Select(_ => -1)];
    private readonly DateTimeOffset[] _checkpointOfShard = [.. plan.Shards.Select(_ => stored.OldestCheckpoint)];
    private readonly Dictionary<SiloAddress, TickReply> _lastReplies = [];
    private readonly LogHistogram[] _decisions =
        [.. plan.LearnerNames.Select((_, learner) => stored.DecisionSeconds.ElementAtOrDefault(learner)?.Copy() ?? new())];

    private RunLoad _load = stored;
    private bool _hasEnded;
    private long _tickStarted = time.GetTimestamp();

    public TimeSpan CheckpointInterval =>
        plan.Clock.CheckpointInterval
            ?? TimeSpan.FromSeconds(Math.Max(ShortestIntervalSeconds, _load.IsInWaves ? 0 : RoundsPerInterval * RoundSeconds()));

    private double ElapsedSeconds => _load.ElapsedSeconds + time.GetElapsedTime(_started).TotalSeconds;

    /// <summary>What the silos used to activate the fleet is no part of the load that is being tested.</summary>
    public void EndWarmUp()
    {
        _load = _load with { WarmUpSeconds = ElapsedSeconds };
        for (int index = 0; index < _silos.Count; index++)
        {
            _silos[index] = _silos[index] with { CpuSeconds = 0, PauseSeconds = 0 };
        }
    }

    public void AddSave(TimeSpan taken) => _load = _load with { SaveSeconds = _load.SaveSeconds + taken.TotalSeconds };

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
        if (reply.Decisions is { } decisions)
        {
            DecisionTimes.AddTo(_decisions, decisions);
        }

        if (reply.Tally is not null)
        {
            long episodes = _hasEnded ? 0 : Math.Min(request.To, shard.Cell.Episodes) - Math.Min(request.From, shard.Cell.Episodes);
            int index = _siloOfShard[shard.Index] = IndexOf(reply.Silo.Endpoint.ToString());

            // Replies overtake each other, so the one that reports the most use is the latest.
            TickReply before = _lastReplies.GetValueOrDefault(reply.Silo, reply);
            TickReply latest = _lastReplies[reply.Silo] = reply.CpuSeconds >= before.CpuSeconds ? reply : before;
            _silos[index] = _silos[index] with
            {
                CpuSeconds = _silos[index].CpuSeconds + latest.CpuSeconds - before.CpuSeconds,
                PauseSeconds = _silos[index].PauseSeconds + latest.PauseSeconds - before.PauseSeconds,
                Cores = reply.Cores,
                Processor = reply.Processor,
                EpisodesPlayed = _silos[index].EpisodesPlayed + (episodes * shard.ProductLocations * shard.Cell.Learners.Count),
                PeakMemoryBytes = Math.Max(_silos[index].PeakMemoryBytes, reply.PeakMemoryBytes),
            };
        }
    }

    public TickTimes EndTick(int tick, int episode, long episodesPlayed, Pace? pace)
    {
        (double end, double seconds, double response) =
            (ElapsedSeconds, time.GetElapsedTime(_tickStarted).TotalSeconds, pace?.Lateness(tick) ?? double.NaN);
        Schedule? schedule = plan.Clock.Schedule;
        double interval = schedule?.DueSeconds(tick + 1) - schedule?.DueSeconds(tick) ?? double.NaN;
        var times =
            new TickTimes(tick, episode, schedule?.StageOf(tick) ?? 0, end - response, end - seconds, end, end - response + interval);
        var sample = new TickSample(end, episodesPlayed, seconds) { Ticks = tick + 1 };
        if (schedule is not null)
        {
            AddPaced(times, schedule.Stages.Count);
            sample = sample with { ResponseSeconds = response, AskedPace = 1 / interval };
        }

        // The number of waves is not known beforehand, so their samples grow further apart.
        long ticksPerSample = ((_load.IsInWaves ? 8L * tick : _episodes / _load.EpisodesPerTick) / MostTimelineSamples) + 1;
        _hasEnded = episode == _episodes;
        bool isSampled = (tick + 1) % ticksPerSample == 0 || _hasEnded || (schedule is { IsSteady: false } && ShowsStages(schedule, tick));
        _load = _load with
        {
            EpisodesPlayed = episodesPlayed,
            TickSeconds = _load.TickSeconds.Plus(LogHistogram.Of(seconds)),
            LastTick = time.GetUtcNow(),
            Timeline = isSampled ? [.. _load.Timeline, sample] : _load.Timeline,
        };
        return times;
    }

    public RunLoad Read() => _load with
    {
        ElapsedSeconds = ElapsedSeconds,
        CheckpointIntervalSeconds = CheckpointInterval.TotalSeconds,
        DecisionSeconds = [.. _decisions.Select(times => times.Copy())],
        OldestCheckpoint = _load.IsInWaves || _checkpointOfShard.Length == 0 ? time.GetUtcNow() : _checkpointOfShard.Min(),
        Silos = [.. _silos.Select((silo, index) => silo with { Shards = _siloOfShard.AsSpan().Count(index) })],
    };

    /// <summary>Samples that are even in ticks fall mostly in the fastest stage, so a staged run has more, even in time.</summary>
    private bool ShowsStages(Schedule schedule, int tick)
    {
        double step = schedule.DueSeconds((_episodes / _load.EpisodesPerTick) + 1) / (MostTimelineSamples / 2);
        return tick == 0 || schedule.StageOf(tick - 1) != schedule.StageOf(tick + 1)
            || (long)(schedule.DueSeconds(tick - 1) / step) != (long)(schedule.DueSeconds(tick) / step);
    }

    private void AddPaced(TickTimes tick, int stages)
    {
        // A clock that has taken over starts the schedule afresh, and so is no longer behind by the stored lag.
        PaceLoad one = PaceLoad.Of(tick, lagBefore: Math.Min(_load.LagSeconds, tick.Start - tick.Due));
        PaceLoad[] all = [.. Enumerable.Range(0, stages).Select(stage => _load.Stages.ElementAtOrDefault(stage) ?? new())];
        all[tick.Stage] += one;
        _load = _load with
        {
            Stages = all,
            TickIntervalSeconds = plan.Clock.Schedule!.IsSteady ? _load.TickIntervalSeconds : one.AskedSeconds,
            LagSeconds = one.LagSeconds,
            MissedTicks = _load.MissedTicks + one.MissedTicks,
        };
    }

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
