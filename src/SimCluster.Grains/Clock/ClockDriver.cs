namespace SimCluster.Grains;

/// <summary>Takes a run from its stored state to its end. After any failure it reads that state again, and goes on from there.</summary>
internal sealed class ClockDriver
{
    private readonly string _run;
    private readonly ClockRecord _record;
    private readonly ClockServices _services;
    private readonly ShardHomes _homes;
    private readonly Action _requestStop;

    public ClockDriver(string run, ClockRecord record, ShardHomes homes, ClockServices services)
    {
        var stop = new CancellationTokenSource();
        (_run, _record, _homes, _services, _requestStop) = (run, record, homes, services, stop.Cancel);
        Work = Drive(stop.Token);
    }

    public Task Work { get; }

    public Task Stop()
    {
        _requestStop();
        return Work;
    }

    private async Task Drive(CancellationToken stop)
    {
        try
        {
            await Retry.UntilKnown(() => DoWhatIsLeft(stop), stop, ShowTrouble);
        }
        catch (RunFailedException failure)
        {
            await Fail(failure).ConfigureAwait(Retry.Quietly);
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            // Whoever stopped the driver reads the stored state afresh.
        }
    }

    private void ShowTrouble(FailedTry failure)
    {
        if (_record.Shown is { Phase: RunPhase.Running } shown)
        {
            _record.Show(shown with { Problem = failure.Cause });
        }
    }

    private async Task DoWhatIsLeft(CancellationToken stop)
    {
        if (await _record.Refresh() is null)
        {
            // A submission broke off before the clock's first write.
            await _services.Runs.Remove(_run);
            return;
        }

        if (_record.State!.Progress.Phase == RunPhase.Running)
        {
            await PlayTicks(await _services.Plans.Get(_run), stop);
        }

        if (_services.Options.CleansUp)
        {
            await new RunCleanup(_run, _record, _services).Run(stop);
        }
    }

    private async Task PlayTicks(ActiveRun run, CancellationToken stop)
    {
        RunProgress progress = _record.State!.Progress;
        int to = progress.Episode;
        var meter = new LoadMeter(run.Plan, progress.Load, _services.Time);
        var ticks = new FleetTicks(run, _services, _homes, meter, _record.State.Repair, ShowWithinTick);
        if (run.Plan.Clock.TickInterval is not null && progress.Episode == 0)
        {
            // A tick of no episodes activates the fleet, which is no part of the pace that is being tested.
            await ticks.Play(0, 0, stop);
            meter.EndWarmUp();
        }

        var pace = new Pace(run.Plan.Clock.TickInterval, _services.Time);
        while (progress.Phase == RunPhase.Running)
        {
            await pace.NextTick(stop);
            to = (int)Math.Min((long)progress.Episode + progress.Load.EpisodesPerTick, progress.Episodes);
            meter.StartTick();
            TickSums sums = await ticks.Play(progress.Episode, to, stop);
            IReadOnlyList<LearnerStanding> learners = sums.Standings();
            meter.EndTick(to, learners.Sum(learner => learner.EpisodesPlayed), pace.Lag());
            progress = progress with
            {
                Phase = to == progress.Episodes ? RunPhase.Finished : RunPhase.Running,
                Episode = to,
                ShareDone = (double)to / progress.Episodes,
                Learners = learners,
                Load = meter.Read(),
            };
            await _record.Save(_record.State with { Progress = progress }, sums.CurvePoints());
        }

        void ShowWithinTick(double shareOfTick, string? problem) => _record.Show(progress with
        {
            ShareDone = (progress.Episode + (shareOfTick * (to - progress.Episode))) / progress.Episodes,
            Load = meter.Read(),
            Problem = problem,
        });
    }

    private async Task Fail(RunFailedException failure)
    {
        if (_record.State is not { Progress.Phase: RunPhase.Running } state)
        {
            return;
        }

        RunProgress failed =
            state.Progress with { Phase = RunPhase.Failed, Problem = failure.Message, ProblemIsBadInput = failure.IsBadInput };
        try
        {
            await _record.Save(state with { Progress = failed });
        }
        finally
        {
            // Clients must hear of it even when storage itself is what failed.
            _record.Show(failed);
        }
    }
}
