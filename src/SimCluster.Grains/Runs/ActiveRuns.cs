namespace SimCluster.Grains;

/// <summary>Reads each run's plan once per silo, and holds it only while a grain does.</summary>
internal sealed class ActiveRuns(RunStore store, UserLearners users) : IDisposable
{
    private readonly Dictionary<string, WeakReference<ActiveRun>> _runs = [];
    private readonly SemaphoreSlim _gate = new(1);

    public async Task<ActiveRun> Get(string id)
    {
        await _gate.WaitAsync();
        try
        {
            if (_runs.TryGetValue(id, out WeakReference<ActiveRun>? known) && known.TryGetTarget(out ActiveRun? run))
            {
                return run;
            }

            byte[] stored = (await store.Read(RecordKey.Plan(id))).Open().Bytes.ToArray();
            run = new ActiveRun(id, ActiveRun.Planned(() => RunPlanner.Restore(stored, users.Catalog).WithoutReusedCells()), store, users);
            _runs.Where(pair => !pair.Value.TryGetTarget(out _)).ToList().ForEach(pair => _runs.Remove(pair.Key));
            _runs[id] = new WeakReference<ActiveRun>(run);
            return run;
        }
        finally
        {
            _gate.Release();
        }
    }

    public void Dispose() => _gate.Dispose();
}
