using System.Diagnostics;

namespace SimCluster.Cli;

/// <summary>
/// A bar with the time left on a terminal, and a plain line every few seconds elsewhere. Work that ends at once shows nothing.
/// Spectre's own display prints only at fixed percentages in a log, and cannot show that a run is waiting.
/// </summary>
internal sealed class ProgressDisplay(string label) : IProgress<double>, IDisposable
{
    private const int BarWidth = 24;

    private static readonly bool IsTerminal = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    private readonly Stopwatch _watch = Stopwatch.StartNew();
    private readonly Lock _gate = new();
    private TimeSpan _nextDue = TimeSpan.FromSeconds(IsTerminal ? 0.2 : 1);
    private (double Share, TimeSpan At)? _first;
    private bool _barIsShown;

    public void Report(double value) => Report(value, "");

    /// <summary>Unless it is given, the time left comes from the speed so far.</summary>
    public void Report(double shareDone, string detail, double? secondsLeft = null) => Update(shareDone, detail, secondsLeft);

    /// <summary>Work that stands still has no time left that could be worked out.</summary>
    public void ReportStandstill(double shareDone, string detail) => Update(shareDone, detail, double.NaN);

    /// <summary>Clears the bar, so that other text can be written. The next report draws it again.</summary>
    public void Clear()
    {
        lock (_gate)
        {
            Console.Error.Write(_barIsShown ? "\r\e[K" : "");
            _barIsShown = false;
        }
    }

    public void Dispose() => Clear();

    private void Update(double shareDone, string detail, double? knownSecondsLeft)
    {
        lock (_gate)
        {
            TimeSpan now = _watch.Elapsed;

            // A resumed run starts part-way, so the time left comes from the progress made here.
            (double firstShare, TimeSpan firstAt) = _first ??= (shareDone, now);
            if (now < _nextDue)
            {
                return;
            }

            _nextDue = now + TimeSpan.FromSeconds(IsTerminal ? 0.1 : Math.Clamp(now.TotalSeconds / 10, 2, 30));
            double secondsLeft = knownSecondsLeft ?? (now - firstAt).TotalSeconds * (1 - shareDone) / (shareDone - firstShare);
            string left = secondsLeft is >= 0 and < 1e7 ? $"{Duration(secondsLeft)} left" : "";
            Show(shareDone, string.Join(", ", new[] { $"{Math.Floor(shareDone * 100)}%", detail, left }.Where(part => part != "")));
        }
    }

    private static string Duration(double seconds) => seconds switch
    {
        < 90 => $"{Math.Ceiling(seconds)} s",
        < 5400 => $"{seconds / 60:0} min",
        _ => $"{seconds / 3600:0.0} h",
    };

    private void Show(double shareDone, string text)
    {
        if (!IsTerminal)
        {
            Terminal.Note($"{label}: {text}");
            return;
        }

        string bar = new string('#', (int)(Math.Clamp(shareDone, 0, 1) * BarWidth)).PadRight(BarWidth, '.');
        string line = Terminal.Plain($"[{bar}] {text}  {label}");

        // Wrapping is off while the line is drawn, or a narrow window would fill with old bars.
        Console.Error.Write($"\r\e[?7l{line}\e[K\e[?7h");
        _barIsShown = true;
    }
}
