namespace SimCluster.Grains;

/// <summary>Plays a run's remaining ticks at their pace, and stores the run's state after each.</summary>
internal sealed class TickLoop(ActiveRun run, ClockRecord record, ShardHomes homes, ClockServices services)
{
    /// <summary>It outlasts a failure of storage, so that the time lost shows in the response times.</summary>
    private Pace? _pace;

    private int _to;

    private RunProgress Progress => record.State!.Progress;

    private int NextTick => Progress.Episode / Progress.Load.EpisodesPerTick;

    private bool AreTicksTimed =>
        run.Plan.Clock is not { Schedule: null, EpisodesPerTick: null } || run.Plan.Thresholds.Any(threshold => threshold.IsOnLoad);

    public async Task Play(CancellationToken stop)
    {
        var meter = new LoadMeter(run.Plan, Progress.Load, services.Time);
        var fleet = new FleetTicks(run, services, homes, meter, (share, problem) => Show(meter, share, problem));
        if (run.Plan.Clock.Schedule is not null && Progress.Episode == 0)
        {
            // A tick of no episodes activates the fleet, which is no part of the pace that is being tested.
            await PlayTo(fleet, 0, isLast: false, stop);
            meter.EndWarmUp();
        }

        _pace ??= new Pace(run.Plan.Clock.Schedule, NextTick, services.Time);
        while (Progress.Phase == RunPhase.Running)
        {
            await (Progress.IsAborted ? EndEarly(fleet, stop) : PlayTick(fleet, meter, _pace, stop));
        }
    }

    private async Task PlayTick(FleetTicks fleet, LoadMeter meter, Pace pace, CancellationToken stop)
    {
        await pace.WaitFor(NextTick, stop);
        int to = (int)Math.Min((long)Progress.Episode + Progress.Load.EpisodesPerTick, Progress.Episodes);
        bool isLast = to == Progress.Episodes;
        meter.StartTick();
        TickSums sums = await PlayTo(fleet, to, isLast && !AreTicksTimed, stop);
        IReadOnlyList<CurvePoint> points = sums.TakePoints();
        RunProgress next = Recovery.Mark(run.Plan, Progress, After(sums, isLast), points);
        TickTimes times = meter.EndTick(NextTick, _to, next.Learners.Sum(learner => learner.EpisodesPlayed), pace);
        if (isLast && AreTicksTimed)
        {
            // Shards that have played the tick only store their results now. That takes several ticks' time, and would become the p99.
            await PlayTo(fleet, to, isLast: true, stop);
        }

        next = next with { Load = meter.Read() };
        IReadOnlyList<ThresholdResult> thresholds = ThresholdWatch.Judge(run.Plan, next, sums.Thresholds);
        bool aborts = !isLast && thresholds.Any(result => result is { Threshold.Aborts: true, Outcome: ThresholdOutcome.Failed });
        bool isKept = times.Tick % (((next.Ticks() - 1) / TickTimes.MostKept) + 1) == 0 || isLast || aborts;

        long saving = services.Time.GetTimestamp();
        await record.Save(
            record.State! with { Progress = next with { Thresholds = thresholds, IsAborted = aborts } }, points, isKept ? times : null);
        meter.AddSave(services.Time.GetElapsedTime(saving));
    }

    /// <summary>One more episode gives the curves their last point and makes the shards store their results. It is not timed.</summary>
    private async Task EndEarly(FleetTicks fleet, CancellationToken stop)
    {
        TickSums sums = await PlayTo(fleet, Progress.Episode + 1, isLast: true, stop);
        RunProgress end = After(sums, isLast: true);
        end = end with { Load = end.Load with { EpisodesPlayed = end.Learners.Sum(learner => learner.EpisodesPlayed) } };
        IReadOnlyList<ThresholdResult> judged = ThresholdWatch.Judge(run.Plan, end, sums.Thresholds);
        end = end with { Thresholds = [.. end.Thresholds.Zip(judged, (settled, atEnd) => settled.AtAbort(atEnd))] };
        await record.Save(record.State! with { Progress = end }, sums.TakePoints());
    }

    private async Task<TickSums> PlayTo(FleetTicks fleet, int to, bool isLast, CancellationToken stop)
    {
        var sums = new TickSums(isLast ? run.EndingAt(to) : run.Plan, Progress.Episode, _to = to);
        await fleet.Play(record.State!.Request(Progress.Episode, to) with { IsLast = isLast }, Add, stop);
        return sums;

        Task Add(ShardPlan shard, TickTally tally)
        {
            sums.Add(shard, tally);
            return Task.CompletedTask;
        }
    }

    private RunProgress After(TickSums sums, bool isLast) => Progress with
    {
        Phase = isLast ? RunPhase.Finished : RunPhase.Running,
        Episode = _to,
        ShareDone = (double)_to / Progress.Episodes,
        Learners = sums.Standings(),
        Groups = sums.Groups(),
    };

    private void Show(LoadMeter meter, double shareOfTick, string? problem) => record.Show(Progress with
    {
        ShareDone = (Progress.Episode + (shareOfTick * (_to - Progress.Episode))) / Progress.Episodes,
        Load = meter.Read(),
        Problem = problem,
    });
}
