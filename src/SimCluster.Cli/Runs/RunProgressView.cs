namespace SimCluster.Cli;

/// <summary>A run's progress bar, and a warning when something holds the run up.</summary>
internal sealed class RunProgressView(string run) : IDisposable
{
    private readonly ProgressDisplay _display = new(run);
    private string? _trouble;
    private int _episode;

    public void Show(RunProgress progress)
    {
        _trouble = progress.Episode > _episode ? null : _trouble;
        _episode = progress.Episode;
        if (progress.Phase != RunPhase.Running)
        {
            return;
        }

        if (progress.Problem is not null)
        {
            Trouble(progress.Problem);
        }

        RunLoad load = progress.Load;
        string rate = load.Timeline is [.., var last] ? $", {last.EpisodesPlayed / last.ElapsedSeconds:N0} episodes/s" : "";
        string place =
            load.IsInWaves ? $"wave {load.TickSeconds.Count + 1:N0}" : $"episode {progress.Episode:N0} of {progress.Episodes:N0}";
        _display.Report(progress.ShareDone, place + rate);
    }

    public void Trouble(string problem)
    {
        if (Interlocked.Exchange(ref _trouble, problem) != problem)
        {
            _display.Clear();
            Terminal.Warn($"{problem} Nothing is lost, and the run goes on when it can.");
        }
    }

    public void Dispose() => _display.Dispose();
}
