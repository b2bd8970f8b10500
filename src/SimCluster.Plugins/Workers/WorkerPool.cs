namespace SimCluster.Plugins;

/// <summary>The workers of one learner in one run, on this silo. They start when they are needed, and stop when they are not.</summary>
internal sealed class WorkerPool(string learner, string command, WorkerOptions options, Action<double>? onCpuSeconds = null)
{
    /// <summary>Long enough to outlast the gap between one shard and the next in a wave.</summary>
    private static readonly TimeSpan Linger = TimeSpan.FromSeconds(2);

    private readonly Dictionary<Worker, int> _batchesOf = [];
    private readonly Dictionary<int, int> _furthestEpisodeOf = [];
    private readonly HashSet<Worker> _lostInARow = [];
    private long _leases;

    public string Learner => learner;

    public Worker[] Workers
    {
        get
        {
            lock (_batchesOf)
            {
                return [.. _batchesOf.Keys];
            }
        }
    }

    /// <summary>The least busy worker, which may still be starting. Give it back with <see cref="Return"/>.</summary>
    public Worker Lease()
    {
        lock (_batchesOf)
        {
            _batchesOf.Keys.Where(worker => worker.Failure is not null).ToList().ForEach(worker => _batchesOf.Remove(worker));
            Worker chosen = _batchesOf.Count < options.Processes && !_batchesOf.ContainsValue(0)
                ? new Worker(learner, command, options) { OnCpuSeconds = onCpuSeconds }
                : _batchesOf.MinBy(pair => pair.Value).Key;
            _batchesOf[chosen] = _batchesOf.GetValueOrDefault(chosen) + 1;
            _leases++;
            return chosen;
        }
    }

    public void Return(Worker worker)
    {
        lock (_batchesOf)
        {
            if (_batchesOf.TryGetValue(worker, out int batches))
            {
                _batchesOf[worker] = batches - 1;
            }

            _ = _batchesOf.Values.Any(count => count > 0) ? null : StopIfStillIdle(_leases);
        }
    }

    public async Task<Introduction> Introduce()
    {
        Worker worker = Lease();
        try
        {
            return await worker.Introduced;
        }
        catch (WorkerLostException lost)
        {
            throw new LearnerFailedException(lost.Message, lost.LastLines);
        }
        finally
        {
            Return(worker);
        }
    }

    /// <summary>Notes that a shard has got this far, so a worker that is lost now and then does not end a run that moves on.</summary>
    public void Reached(int shard, int episode)
    {
        lock (_batchesOf)
        {
            if (episode > _furthestEpisodeOf.GetValueOrDefault(shard, -1))
            {
                _furthestEpisodeOf[shard] = episode;
                _lostInARow.Clear();
            }
        }
    }

    /// <summary>Says whether another worker is worth a try.</summary>
    public bool Survives(Worker lost)
    {
        lock (_batchesOf)
        {
            _lostInARow.Add(lost);
            return _lostInARow.Count <= options.Restarts;
        }
    }

    public Task Stop()
    {
        lock (_batchesOf)
        {
            Task[] stopping = [.. _batchesOf.Keys.Select(worker => worker.Stop())];
            _batchesOf.Clear();
            return Task.WhenAll(stopping);
        }
    }

    private async Task StopIfStillIdle(long leases)
    {
        await Task.Delay(Linger).ConfigureAwait(false);
        lock (_batchesOf)
        {
            _ = _leases == leases ? Stop() : null;
        }
    }
}
