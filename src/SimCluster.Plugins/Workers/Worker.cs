using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json;

namespace SimCluster.Plugins;

/// <summary>A worker ended by itself, or was killed. A new one may well do better.</summary>
internal sealed class WorkerLostException(string message, string lastLines) : IOException(message)
{
    public string LastLines => lastLines;
}

/// <summary>A conversation with one process, a request at a time. Once it has failed, every request fails for the same reason.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore that is only awaited holds nothing to free.")]
internal sealed class Worker
{
    private readonly SemaphoreSlim _turn = new(1);
    private readonly WorkerProcess _process;
    private readonly WorkerOptions _options;
    private readonly Lock _lock = new();
    private Task<int>? _stopping;
    private double _cpuSeconds;

    public Worker(string learner, string command, WorkerOptions options)
    {
        (_process, _options) = (new WorkerProcess(command), options);
        Introduced = Task.Run(() => Introduce(learner, command));
    }

    public Task<Introduction> Introduced { get; }

    public Exception? Failure { get; private set; }

    /// <summary>The request that it has yet to answer, and since when, in Stopwatch ticks.</summary>
    public Tuple<Call, long>? Owed { get; private set; }

    /// <summary>Hears of the CPU time that the process uses.</summary>
    public Action<double>? OnCpuSeconds { get; init; }

    /// <summary>
    /// Returns the seconds spent in the user's methods. <paramref name="blame"/> adds the place to a failure of one of the calls, and
    /// <paramref name="take"/> reads the answer, which lasts only that long.
    /// </summary>
    public async Task<double> Ask(
        Request request, ReadOnlyMemory<byte> body, Action<ReadOnlyMemory<byte>>? take, Func<Call, LearnerFailedException, Exception> blame)
    {
        await _turn.WaitAsync();
        try
        {
            Owed = new(request.Calls[^1], Stopwatch.GetTimestamp());
            (Reply reply, ReadOnlyMemory<byte> answer) = Failure is null ? await Exchange(request, body, blame) : throw Failure;
            if (reply.Error is not null)
            {
                throw blame(request.Calls.ElementAtOrDefault(reply.Call) ?? request.Calls[^1], new(reply.Error, reply.Traceback));
            }

            OnCpuSeconds?.Invoke(Math.Max(reply.CpuSeconds - _cpuSeconds, 0));
            _cpuSeconds = Math.Max(reply.CpuSeconds, _cpuSeconds);
            take?.Invoke(answer);
            return reply.Seconds;
        }
        finally
        {
            Owed = null;
            _turn.Release();
        }
    }

    public Task<int> Stop(bool atOnce = false)
    {
        lock (_lock)
        {
            return _stopping ??= Task.Run(() => _process.Stop(atOnce));
        }
    }

    private string TooSlow => $"It gave no answer in {_options.Timeout.TotalSeconds} s, and was stopped.";

    private async Task<(Reply, ReadOnlyMemory<byte>)> Exchange(
        Request request, ReadOnlyMemory<byte> body, Func<Call, LearnerFailedException, Exception> blame)
    {
        using var patience = new CancellationTokenSource(_options.Timeout);
        try
        {
            byte[] header = JsonSerializer.SerializeToUtf8Bytes(request, ProtocolJson.Default.Request);
            await _process.Frames.Write(new Frame(header, body), patience.Token);
            Frame frame = await _process.Frames.Read(patience.Token);
            return (JsonSerializer.Deserialize(frame.Header.Span, ProtocolJson.Default.Reply) ?? throw new JsonException(), frame.Body);
        }
        catch (Exception failure) when (failure is IOException or ObjectDisposedException)
        {
            int exitCode = await Stop();
            throw Failure = new WorkerLostException($"Its worker ended with exit code {exitCode}.", _process.LastLines);
        }
        catch (Exception failure) when (failure is OperationCanceledException or InvalidDataException or JsonException)
        {
            await Stop(atOnce: true);
            throw Failure = blame(request.Calls[^1], new(failure is OperationCanceledException
                ? $"{TooSlow} The time may have gone in the call before it. If it needs longer, raise {WorkerOptions.TimeoutFlag}."
                : $"Its reply breaks the worker protocol. {failure.Message}"));
        }
    }

    private async Task<Introduction> Introduce(string learner, string command)
    {
        using var patience = new CancellationTokenSource(_options.Timeout);
        try
        {
            await _process.Frames.SkipToGreeting(_process.Print, patience.Token);
            Frame frame = await _process.Frames.Read(patience.Token);
            Introduction? hello = JsonSerializer.Deserialize(frame.Header.Span, ProtocolJson.Default.Introduction);
            if (hello?.Protocol != Frames.Version)
            {
                throw new InvalidDataException(
                    $"It speaks version {hello?.Protocol}, and this tool speaks {Frames.Version}. Upgrade the older.");
            }

            _process.PrintTo(line => _options.Print($"[{learner}] {line}"));
            return hello;
        }
        catch (Exception failure)
        {
            bool hasEnded = failure is IOException or ObjectDisposedException;
            int exitCode = await Stop(atOnce: !hasEnded);
            string cause = !hasEnded ? failure is OperationCanceledException
                    ? $"{TooSlow} Check that it calls simcluster.serve, or raise {WorkerOptions.TimeoutFlag}."
                    : $"Its greeting breaks the worker protocol. {failure.Message}"
                : exitCode == 0 ? "It ended without a word to the tool. A Python script must end with simcluster.serve(YourClass)."
                : $"It ended with exit code {exitCode}. Check that the command works when you type it in the same folder.";
            string message = $"The learner {Wording.Quote(learner)} did not start from `{Wording.Shorten(command, 300)}`. {cause}";
            throw Failure = exitCode > 128 && hasEnded
                ? new WorkerLostException(message, _process.LastLines)
                : new LearnerFailedException(message, _process.LastLines);
        }
    }
}
