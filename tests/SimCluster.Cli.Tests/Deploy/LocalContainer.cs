using System.Text.RegularExpressions;

namespace SimCluster.Cli.Tests.Deploy;

/// <summary>A container as a process of this machine. Only hosts (to loopback), ports and mounted paths are replaced.</summary>
internal sealed partial class LocalContainer : IDisposable
{
    private readonly ScratchFolder _files = new();
    private readonly Dictionary<string, int> _ports;
    private readonly Container _container;

    public LocalContainer(Container container, int redisPort)
    {
        (_container, _ports) = (container, new() { ["6379"] = redisPort });
        Process = Start(container.Command);
    }

    public string[] HealthCheck => _container.HealthCheck;

    public ChildProcess Process { get; private set; }

    public string Url => Localised("http://127.0.0.1:9464");

    public async Task Healthy()
    {
        await Eventually.True(async () => Process.HasExited || await IsHealthy(), () => Process.Output + Process.Errors);
        Assert.False(Process.HasExited, Process.Output + Process.Errors);
    }

    /// <summary>It waits first, so that a loop of these does not starve the process that is starting.</summary>
    public async Task<bool> IsHealthy()
    {
        await Task.Delay(250);
        return (await Exec(_container.HealthCheck)).ExitCode == 0;
    }

    /// <summary>Stops it as an engine does, and starts it again on the same volumes.</summary>
    public async Task Restart()
    {
        Process.Signal("TERM");
        await Process.Exit();
        Process.Dispose();
        Process = Start(_container.Command);
    }

    /// <summary>Runs another command in the container.</summary>
    public async Task<Finished> Exec(params string[] command)
    {
        using ChildProcess process = Start(command);
        return await process.Exit();
    }

    public void Dispose()
    {
        Process.Dispose();
        _files.Dispose();
    }

    private ChildProcess Start(string[] command)
    {
        string[] arguments = [.. command[1..].Select(Localised)];

        // A container's Redis listens on every address that it has.
        string[] loopback = command[0] == "redis-server" ? ["--bind", "127.0.0.1"] : [];
        string path = $"{AppContext.BaseDirectory}{Path.PathSeparator}{Environment.GetEnvironmentVariable("PATH")}";
        Dictionary<string, string> environment = new(_container.Environment) { ["no_proxy"] = "127.0.0.1", ["PATH"] = path };
        return command[0] == Dockerfile.Entrypoint[0]
            ? Tool.Start(arguments, _files.Root, environment)
            : new ChildProcess(ExternalProgram.Require(command[0]), [.. arguments, .. loopback], _files.Root, environment);
    }

    private string Localised(string argument)
    {
        if (argument.StartsWith('/'))
        {
            // The root file system is read-only, so any path must lie in a mount.
            (string path, string? source) =
                _container.Mounts.Single(mount => $"{argument}/".StartsWith($"{mount.Key}/", StringComparison.Ordinal));
            return source is null ? _files.Root + argument : source + argument[path.Length..];
        }

        return Port().Replace(Host().Replace(argument, "127.0.0.1"), port => $"{PortFor(port.Value)}");
    }

    private int PortFor(string port) => _ports.TryGetValue(port, out int local) ? local : _ports[port] = FreePort.Next();

    [GeneratedRegex(@"(?<=^|@)(redis|0\.0\.0\.0)(?=:)")]
    private static partial Regex Host();

    [GeneratedRegex(@"(?<=^|:)\d{4,5}(?=$|/)")]
    private static partial Regex Port();
}
