namespace SimCluster.Cli;

/// <summary>A run's progress bar, and a warning when something holds the run up.</summary>
internal sealed class RunProgressView(string run) : IDisposable
{
    /// <summary>A run that has not moved for this long, beyond its pace, has no rate to show.</summary>
    private const double StandstillSeconds = 2;

    private readonly ProgressDisplay _display = new(run);
    private readonly HashSet<string> _troublesTold = [];
    private long _movedAt;
    private double _shareDone = -1;

    public void Show(RunPlan plan, RunProgress progress)
    {
        if (progress.Phase != RunPhase.Running)
        {
            return;
        }

        if (progress.ShareDone > _shareDone)
        {
            (_shareDone, _movedAt) = (progress.ShareDone, TimeProvider.System.GetTimestamp());
            lock (_troublesTold)
            {
                _troublesTold.RemoveWhere(told => told != progress.Problem);
            }
        }

        if (progress.Problem is not null)
        {
            Trouble(progress.Problem);
        }

        (RunLoad load, Timetable? timetable) = (progress.Load, Timetable.Of(plan, progress));
        string place = load.IsInWaves ? $"wave {load.TickSeconds.Count + 1:N0}"
            : $"episode {progress.Episode:N0} of {progress.Episodes:N0}{(timetable is { Stage: not "" } ? $", {timetable.Stage}" : "")}";
        double stillSeconds = TimeProvider.System.GetElapsedTime(_movedAt).TotalSeconds;
        if (stillSeconds > StandstillSeconds + load.TickIntervalSeconds)
        {
            _display.ReportStandstill(progress.ShareDone, $"{place}, no progress for {stillSeconds:N0} s");
            return;
        }

        string rate = load.EpisodesPlayed > 0 ? $", {load.EpisodesPerSecond():N0} episodes/s" : "";
        _display.Report(progress.ShareDone, place + rate, timetable?.SecondsLeft);
    }

    /// <summary>Tells of each cause once, until the run has moved again.</summary>
    public void Trouble(string problem)
    {
        lock (_troublesTold)
        {
            if (_troublesTold.Add(problem))
            {
                _display.Clear();
                Terminal.Warn($"{problem} The run waits, and goes on when it can.");
            }
        }
    }

    public void Dispose() => _display.Dispose();
}
