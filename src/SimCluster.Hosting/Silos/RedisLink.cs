using Orleans.Clustering.Redis;
using Orleans.Configuration;
using StackExchange.Redis;

namespace SimCluster.Hosting;

/// <summary>A process's one connection to its cluster's Redis. Once made, it reconnects by itself.</summary>
internal sealed class RedisLink(HostAndPort address, ConfigurationOptions options, ConnectionMultiplexer connection)
    : IStorageDiagnosis, IDisposable
{
    public const string PasswordVariable = "SIMCLUSTER_REDIS_PASSWORD";

    private static readonly ILookup<string, string> NoInfo = Array.Empty<string>().ToLookup(line => line);

    public HostAndPort Address => address;

    public ConfigurationOptions Options => options;

    public static async Task<RedisLink> Connect(HostAndPort address)
    {
        string? password = Environment.GetEnvironmentVariable(PasswordVariable) is { Length: > 0 } given ? given : null;
        var options = new ConfigurationOptions
        {
            EndPoints = { { address.Host, address.Port == 0 ? throw Unreachable(address) : address.Port } },
            Password = password,
            ConnectRetry = 1,
            ConnectTimeout = 4000,
            AsyncTimeout = 10_000,
            ReconnectRetryPolicy = new LinearRetry(500),

            // Only to read its settings with INFO.
            AllowAdmin = true,
        };
        using var log = new StringWriter();
        try
        {
            return new RedisLink(address, options, await ConnectionMultiplexer.ConnectAsync(options, TextWriter.Synchronized(log)));
        }
        catch (RedisException failure)
        {
            string story = failure + log.ToString();
            bool wasRefused = story.Contains("AuthenticationFailure", StringComparison.Ordinal)
                || story.Contains("NOAUTH", StringComparison.Ordinal) || story.Contains("WRONGPASS", StringComparison.Ordinal);
            throw !wasRefused ? Unreachable(address) : new BadInputException(address.Flag, password is null
                ? $"Redis at {address} needs a password. Put it in {PasswordVariable}."
                : $"Redis at {address} refused the password. Put the right one in {PasswordVariable}.");
        }
    }

    /// <summary>The ids under which silos and clients find each other. They are part of every key in Redis.</summary>
    public static void NameCluster(ClusterOptions cluster) => cluster.ClusterId = cluster.ServiceId = "simcluster";

    public Task<(IConnectionMultiplexer, bool IsShared)> Share() => Task.FromResult(((IConnectionMultiplexer)connection, true));

    public void Configure(RedisClusteringOptions clustering) =>
        (clustering.ConfigurationOptions, clustering.CreateMultiplexer) = (options, _ => Share());

    /// <summary>A warning for each setting under which Redis could lose runs.</summary>
    public async Task<IReadOnlyList<string>> RiskySettings()
    {
        ILookup<string, string> info = await Info() ?? NoInfo;
        return
        [
            .. info["aof_enabled"].Where(setting => setting == "0")
                .Select(_ => "Redis has appendonly off, so its restart may lose runs. Set `appendonly yes`."),
            .. info["maxmemory_policy"].Where(policy => policy.StartsWith("allkeys", StringComparison.Ordinal))
                .Select(_ => "Redis may evict checkpoints when it is full. Set `maxmemory-policy noeviction`."),
        ];
    }

    /// <summary>Asks Redis how it is. A write that it refused for lack of memory is freed again, so nearly full counts as full.</summary>
    public async Task<string> Explain(Exception failure) => await Info() switch
    {
        null => "Redis does not answer.",
        var info when info["loading"].Contains("1") => "Redis is loading its data.",
        var info when info["maxmemory"].Select(long.Parse).Any(most => most > 0 && info["used_memory"].Sum(long.Parse) > 0.9 * most) =>
            "Redis is out of memory. Raise its maxmemory, or cancel another run.",
        var info when info["aof_last_write_status"].Concat(info["rdb_last_bgsave_status"]).Contains("err") =>
            "Redis cannot write to its disk. Free some space there.",
        _ => $"Redis failed a request: {failure.Message.Split('\n')[0]}",
    };

    public void Dispose() => connection.Dispose();

    /// <summary>Null if Redis does not answer, and empty if it hides its settings, as a managed one may.</summary>
    private async Task<ILookup<string, string>?> Info()
    {
        try
        {
            return (await connection.GetServers()[0].InfoAsync()).SelectMany(part => part).ToLookup(line => line.Key, line => line.Value);
        }
        catch (Exception failure) when (failure is RedisException or TimeoutException)
        {
            return failure is RedisServerException ? NoInfo : null;
        }
    }

    private static BadInputException Unreachable(HostAndPort address) =>
        new(address.Flag, $"Cannot reach Redis at {address}. Start it, or check the host and the port.");
}
