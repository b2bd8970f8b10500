using System.Diagnostics;

namespace SimCluster.Plugins;

/// <summary>A user's command as a child process, with what it prints. It ends by itself when its standard input closes.</summary>
internal sealed class WorkerProcess
{
    private const int LinesKept = 30;

    private static readonly TimeSpan TimeToFinish = TimeSpan.FromSeconds(2);

    private readonly Process _process;
    private readonly Queue<string> _lastLines = [];
    private readonly Task _printing;
    private Action<string>? _print;

    public WorkerProcess(string command)
    {
        ProcessStartInfo start = OperatingSystem.IsWindows() ? new("cmd.exe", $"/s /c \"{command}\"") : new("/bin/sh", ["-c", command]);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;

        // There is a worker for each core already, and the idle threads of a numerical library spin.
        start.Environment.TryAdd("OMP_NUM_THREADS", "1");
        _process = Process.Start(start)!;
        Frames = new Frames(_process.StandardInput.BaseStream, new BufferedStream(_process.StandardOutput.BaseStream, 1 << 16));
        _printing = ReadErrors();
    }

    public Frames Frames { get; }

    public string LastLines
    {
        get
        {
            lock (_lastLines)
            {
                return string.Join('\n', _lastLines);
            }
        }
    }

    /// <summary>Until then its output is held back, so that a failure to start shows it once, as part of the error.</summary>
    public void PrintTo(Action<string> print)
    {
        lock (_lastLines)
        {
            _lastLines.ToList().ForEach(_print = print);
        }
    }

    public void Print(string line)
    {
        lock (_lastLines)
        {
            _lastLines.Enqueue(Wording.Shorten(line, 2000));
            _ = _lastLines.Count > LinesKept && _lastLines.TryDequeue(out _);
            _print?.Invoke(line);
        }
    }

    /// <summary>Returns its exit code.</summary>
    public async Task<int> Stop(bool atOnce)
    {
        using Process process = _process;
        if (!atOnce)
        {
            process.StandardInput.BaseStream.Close();
            await process.WaitForExitAsync().WaitAsync(TimeToFinish).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        process.Kill(entireProcessTree: true);
        process.StandardInput.BaseStream.Close();
        await process.WaitForExitAsync();
        await _printing.WaitAsync(TimeToFinish).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        process.StandardOutput.Close();
        return process.ExitCode;
    }

    private async Task ReadErrors()
    {
        using StreamReader errors = _process.StandardError;
        while (await errors.ReadLineAsync() is { } line)
        {
            Print(line);
        }
    }
}
