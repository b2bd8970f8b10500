namespace SimCluster.Grains;

/// <summary>Takes a run from its stored state to its end. After any failure it reads that state again, and goes on from there.</summary>
internal sealed class ClockDriver
{
    private const int ShardsSuspendedAtOnce = 64;

    private readonly string _run;
    private readonly ClockRecord _record;
    private readonly ClockServices _services;
    private readonly ShardHomes _homes;
    private readonly Action _requestStop;
    private TickLoop? _ticks;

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
            ActiveRun run = await _services.Plans.Get(_run);
            await (_record.State.Waves is null
                ? (_ticks ??= new TickLoop(run, _record, _homes, _services)).Play(stop)
                : new WaveLoop(run, _record, _homes, _services).Play(stop));
            _ticks = null;
        }

        if (!_services.Options.IsEmbedded)
        {
            await new RunCleanup(_run, _record, _services).Run(stop);
        }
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

        await (state.Progress.UserCode.Count > 0 && !_services.Options.IsEmbedded ? SuspendShards(state) : Task.CompletedTask);
    }

    /// <summary>Ends the run's workers on every silo, so that a learner which has been mended is read afresh.</summary>
    private async Task SuspendShards(ClockState state)
    {
        IEnumerable<int> alive = Enumerable.Range(0, state.Progress.Load.Shards)
            .Skip(state.Waves?.ShardsDone ?? 0).Take(state.Waves?.ShardsAtOnce ?? int.MaxValue);
        await _services.Users.Stop(_run);
        foreach (int[] shards in alive.Chunk(ShardsSuspendedAtOnce))
        {
            await Task.WhenAll(shards.Select(shard => _services.Shard(_run, shard).Suspend())).ConfigureAwait(Retry.Quietly);
        }
    }
}
