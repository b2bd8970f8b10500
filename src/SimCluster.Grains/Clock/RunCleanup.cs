namespace SimCluster.Grains;

/// <summary>Deletes what a run that has ended no longer needs. Each stage is noted when it is done, so a crash only repeats one.</summary>
internal sealed class RunCleanup(string run, ClockRecord record, ClockServices services)
{
    private const int MostTombstones = 50;
    private const int ShardsAtOnce = 8;

    private ClockState State => record.State!;

    public async Task Run(CancellationToken stop)
    {
        if (State.ShouldReleaseShards())
        {
            await ForEachShard(shard => services.Shard(run, shard).Release(), stop);
            await ForEach(State.Pools, pool => services.Pool(run, pool).Release(), stop);
            await record.Save(State with { ShardsAreReleased = true });
        }

        if (State.ShouldDeleteResults())
        {
            await ForEachShard(shard => services.Store.Delete(RecordKey.Results(run, shard)), stop);
            await ForEachShard(shard => State.HasInputs ? services.Store.Delete(RecordKey.Input(run, shard)) : Task.CompletedTask, stop);
            foreach (int shard in State.RecordingShards)
            {
                await services.Store.Delete(RecordKey.Trajectories(run, shard));
            }

            for (int segment = 0; segment <= State.TickSegments; segment++)
            {
                await services.Store.Delete(RecordKey.Ticks(run, segment));
            }

            await record.Save(State with { ResultsAreDeleted = true, RecentTicks = [], TickSegments = 0 });
        }

        foreach (RunEntry old in (await services.Runs.Read()).Where(entry => entry.Needs == RunNeed.Nothing).SkipLast(MostTombstones))
        {
            await Forget(old.Run);
        }

        await services.Runs.Set(State.ToEntry());
    }

    private async Task Forget(string oldRun)
    {
        ClockState? tombstone = await new ClockRecord(oldRun, services.Store, services.Board).Refresh();

        // An evicted silo may have written for a moment after the run had ended.
        for (int shard = 0; shard < tombstone?.Progress.Load.Shards; shard++)
        {
            await services.Store.Delete(RecordKey.Checkpoint(oldRun, shard));
            await services.Store.Delete(RecordKey.Results(oldRun, shard));
        }

        // One segment more than was noted, which a clock may have written just before it was cancelled.
        for (int segment = 0; segment <= tombstone?.CurveSegments; segment++)
        {
            await services.Store.Delete(RecordKey.Curves(oldRun, segment));
        }

        await services.Store.Delete(RecordKey.Plan(oldRun));
        await services.Store.Delete(RecordKey.Clock(oldRun));
        await services.Runs.Remove(oldRun);
    }

    private Task ForEachShard(Func<int, Task> act, CancellationToken stop) => ForEach(State.Progress.Load.Shards, act, stop);

    private static async Task ForEach(int count, Func<int, Task> act, CancellationToken stop)
    {
        foreach (int[] batch in Enumerable.Range(0, count).Chunk(ShardsAtOnce))
        {
            await Task.WhenAll(batch.Select(index => Retry.UntilKnown(() => act(index).WaitAsync(stop), stop)));
        }
    }
}
