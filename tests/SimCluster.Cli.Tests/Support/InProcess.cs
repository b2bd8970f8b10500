using System.Diagnostics;
using System.Text;
using Microsoft.Extensions.Hosting;

namespace SimCluster.Testing;

/// <summary>Calls the command line. A process has one working folder, so the calls take turns.</summary>
internal static class InProcess
{
    private static readonly SemaphoreSlim Turn = new(1);
    private static readonly CallersConsole Output = new(Console.Out), Errors = new(Console.Error);

    static InProcess()
    {
        Console.SetOut(Output);
        Console.SetError(Errors);
    }

    public static async Task<Finished> Run(string folder, string[] arguments)
    {
        await Turn.WaitAsync();
        string oldFolder = Environment.CurrentDirectory;
        try
        {
            Environment.CurrentDirectory = folder;
            return await Task.Run(() => Call(arguments));
        }
        finally
        {
            Environment.CurrentDirectory = oldFolder;
            Turn.Release();
        }
    }

    private static async Task<Finished> Call(string[] arguments)
    {
        (StringBuilder output, StringBuilder errors) = (Output.Kept.Value = new(), Errors.Kept.Value = new());
        TaskCompletionSource done = BuiltHosts.StopWhenDone.Value = new(TaskCreationOptions.RunContinuationsAsynchronously);
        int exitCode = await CommandLine.Run(arguments, CancellationToken.None);
        var finished = new Finished(exitCode, output.ToString().ReplaceLineEndings("\n"), errors.ToString().ReplaceLineEndings("\n"));
        done.SetResult();
        return finished;
    }

    /// <summary>Keeps what a command writes apart from what the test runner does.</summary>
    private sealed class CallersConsole(TextWriter otherwise) : TextWriter
    {
        public AsyncLocal<StringBuilder> Kept { get; } = new();

        public override Encoding Encoding => otherwise.Encoding;

        public override void Write(char value)
        {
            if (Kept.Value?.Append(value) is null)
            {
                otherwise.Write(value);
            }
        }
    }

    /// <summary>The tool leaves its silo to end with the process. Here it is found as it is built, and stopped after the command.</summary>
    private sealed class BuiltHosts : IObserver<DiagnosticListener>, IObserver<KeyValuePair<string, object?>>
    {
        static BuiltHosts() => DiagnosticListener.AllListeners.Subscribe(new BuiltHosts());

        public static AsyncLocal<TaskCompletionSource> StopWhenDone { get; } = new();

        public void OnNext(DiagnosticListener value)
        {
            if (value.Name == "Microsoft.Extensions.Hosting")
            {
                value.Subscribe(this);
            }
        }

        public void OnNext(KeyValuePair<string, object?> value)
        {
            if (value is { Key: "HostBuilt", Value: IHost host } && StopWhenDone.Value is { } command)
            {
                _ = Task.Run(() => Stop(host, command.Task));
            }
        }

        public void OnError(Exception error)
        {
        }

        public void OnCompleted()
        {
        }

        /// <summary>A command that refuses its input may end while its silo is still starting.</summary>
        private static async Task Stop(IHost host, Task command)
        {
            var lifetime = (IHostApplicationLifetime)host.Services.GetService(typeof(IHostApplicationLifetime))!;
            await Task.Delay(Timeout.Infinite, lifetime.ApplicationStarted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await command;
            await host.StopAsync(new CancellationToken(canceled: true)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            host.Dispose();
        }
    }
}
