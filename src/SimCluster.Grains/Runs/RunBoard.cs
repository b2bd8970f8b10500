namespace SimCluster.Grains;

/// <summary>
/// The progress of the runs whose clocks are in this process, for metrics to observe. A run that has ended stays long enough for
/// its last figures to be scraped.
/// </summary>
internal sealed class RunBoard(TimeProvider time)
{
    public const int MostEndedRuns = 10;

    public static readonly TimeSpan Linger = TimeSpan.FromMinutes(5);

    private readonly Dictionary<string, (RunProgress Progress, DateTimeOffset? EndedAt)> _runs = [];

    public IReadOnlyList<RunProgress> Runs
    {
        get
        {
            lock (_runs)
            {
                DropOldRuns();
                return [.. _runs.Values.Select(entry => entry.Progress)];
            }
        }
    }

    /// <summary>A run that had ended before this process saw it running is not shown, so reading old runs revives no series.</summary>
    public void Post(RunProgress progress)
    {
        lock (_runs)
        {
            if (progress.Phase == RunPhase.Running)
            {
                _runs[progress.Run] = (progress, null);
            }
            else if (_runs.TryGetValue(progress.Run, out var shown))
            {
                _runs[progress.Run] = (progress, shown.EndedAt ?? time.GetUtcNow());
                DropOldRuns();
            }
        }
    }

    /// <summary>The clock of a running run has left this process.</summary>
    public void Withdraw(string run)
    {
        lock (_runs)
        {
            if (_runs.TryGetValue(run, out var shown) && shown.EndedAt is null)
            {
                _runs.Remove(run);
            }
        }
    }

    private void DropOldRuns() => _runs
        .Where(pair => pair.Value.EndedAt is not null)
        .OrderByDescending(pair => pair.Value.EndedAt)
        .Where((pair, rank) => rank >= MostEndedRuns || time.GetUtcNow() - pair.Value.EndedAt > Linger)
        .ToList()
        .ForEach(pair => _runs.Remove(pair.Key));
}
