using StackExchange.Redis;

namespace SimCluster.Testing;

internal sealed record SiloProcess(ChildProcess Process, int HttpPort)
{
    public string Url => $"http://127.0.0.1:{HttpPort}";
}

/// <summary>A redis-server with a password, and silo processes, all on loopback. Disposing it kills them.</summary>
internal sealed class RealCluster : IDisposable
{
    public const string Password = "test password";

    private readonly string _redisProgram = ExternalProgram.Require("redis-server");
    private readonly List<ChildProcess> _processes = [];
    private readonly int _port = FreePort.Next();
    private ChildProcess? _redis;

    public ScratchFolder Folder { get; } = new();

    public string Address => $"127.0.0.1:{_port}";

    public static async Task<RealCluster> Start()
    {
        var cluster = new RealCluster();
        await cluster.StartRedis();
        return cluster;
    }

    /// <summary>Also starts it again, on the same port and data.</summary>
    public async Task StartRedis(params string[] settings)
    {
        ChildProcess redis = _redis = Keep(new ChildProcess(
            _redisProgram,
            ["--bind", "127.0.0.1", "--port", $"{_port}", "--requirepass", Password, "--appendonly", "yes", "--save", "", .. settings],
            Folder.Root));
        await Eventually.True(() => redis.Output.Contains("Ready to accept connections") || redis.HasExited, () => redis.Output);
        Assert.False(redis.HasExited, redis.Output);
    }

    public void KillRedis() => _redis!.Kill();

    public Task<ConnectionMultiplexer> ConnectToRedis() =>
        ConnectionMultiplexer.ConnectAsync(new ConfigurationOptions { EndPoints = { Address }, Password = Password, AllowAdmin = true });

    public Task<SiloProcess> StartSilo() => StartSilo(["--redis", Address]);

    public async Task<SiloProcess> StartSilo(string[] access)
    {
        int httpPort = FreePort.Next();
        ChildProcess silo = Start(
            ["serve", .. access, "--silo-port", $"{FreePort.Next()}", "--gateway-port", $"{FreePort.Next()}", "--http", $"{httpPort}"]);
        await Eventually.True(() => silo.Errors.Contains("Ready:") || silo.HasExited, () => silo.Errors);
        Assert.False(silo.HasExited, silo.Errors);
        return new SiloProcess(silo, httpPort);
    }

    /// <summary>Starts the tool in the cluster's folder, with the password.</summary>
    public ChildProcess Start(params string[] arguments) =>
        Keep(Tool.Start(arguments, Folder.Root, new() { ["SIMCLUSTER_REDIS_PASSWORD"] = Password }));

    public Task<Finished> Run(params string[] arguments) => Start(arguments).Exit();

    public void Dispose()
    {
        _processes.ForEach(process => process.Dispose());
        Folder.Dispose();
    }

    private ChildProcess Keep(ChildProcess process)
    {
        lock (_processes)
        {
            _processes.Add(process);
        }

        return process;
    }
}
