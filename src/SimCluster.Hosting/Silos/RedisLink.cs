using Orleans.Clustering.Redis;
using Orleans.Configuration;
using StackExchange.Redis;

namespace SimCluster.Hosting;

/// <summary>A process's one connection to its cluster's Redis. Once made, it reconnects by itself.</summary>
internal sealed class RedisLink(HostAndPort address, ConfigurationOptions options, ConnectionMultiplexer connection) : IDisposable
{
    public const string PasswordVariable = "SIMCLUSTER_REDIS_PASSWORD";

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
        try
        {
            string info = await connection.GetServers()[0].InfoRawAsync() ?? "";
            return
            [
                .. info.Contains("aof_enabled:0", StringComparison.Ordinal)
                    ? ["Redis has appendonly off, so its restart may lose runs. Set `appendonly yes`."] : Array.Empty<string>(),
                .. info.Contains("maxmemory_policy:allkeys", StringComparison.Ordinal)
                    ? ["Redis may evict checkpoints when it is full. Set `maxmemory-policy noeviction`."] : Array.Empty<string>(),
            ];
        }
        catch (RedisException)
        {
            // A managed Redis may hide its settings.
            return [];
        }
    }

    public void Dispose() => connection.Dispose();

    private static BadInputException Unreachable(HostAndPort address) =>
        new(address.Flag, $"Cannot reach Redis at {address}. Start it, or check the host and the port.");
}
