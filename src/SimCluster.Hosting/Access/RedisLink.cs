using System.Text.RegularExpressions;
using Orleans.Clustering.Redis;
using Orleans.Configuration;
using StackExchange.Redis;

namespace SimCluster.Hosting;

/// <summary>A process's one connection to its cluster's Redis. Once made, it reconnects by itself.</summary>
internal sealed class RedisLink(RedisAddress address, ConfigurationOptions options, ConnectionMultiplexer connection)
    : IStorageDiagnosis, IDisposable
{
    public const string PasswordVariable = "SIMCLUSTER_REDIS_PASSWORD";

    public const string NoAnswer = "Redis does not answer.";

    /// <summary>The least that a silo's user needs, in the form that ACL SETUSER takes.</summary>
    public const string LeastRights = "~simcluster/* +echo +info +hget +hgetall +hexists +hset +hsetnx +hmset +hdel +del "
        + "+watch +unwatch +multi +exec +eval +evalsha +script|load";

    private const string ReadOnly = "Redis is a read-only replica. Give the address of its primary.";

    private static readonly ILookup<string, string> NoInfo = Array.Empty<string>().ToLookup(line => line);

    public RedisAddress Address => address;

    public ConfigurationOptions Options => options;

    /// <summary>Redis is shown the certificate of <paramref name="tls"/> if it asks for one.</summary>
    public static async Task<RedisLink> Connect(ClusterAccess access, MutualTls? tls)
    {
        var address = RedisAddress.Parse(access.Redis);
        Authority? authority = access.RedisCa is null ? null
            : address.UsesTls ? Authority.Read(ClusterAccess.RedisCaFlag, access.RedisCa)
            : throw new BadInputException(ClusterAccess.RedisCaFlag, "This is for a Redis with TLS. Start its address with rediss://.");
        (ConfigurationOptions options, ConnectionMultiplexer connection) = await new RedisLogin(address, authority, tls).Connect();
        return new RedisLink(address, options, connection);
    }

    public static string TooFewRights(RedisAddress address) =>
        $"The user {address.User ?? "default"} has too few rights in Redis at {address}. Give it these: {LeastRights}";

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

    /// <summary>Tries what a client or a silo will do, on a key that is left empty. No retry would cure a missing right.</summary>
    public async Task RequireRights(bool isSilo)
    {
        if (isSilo && await Info() is { } info && IsReadOnly(info))
        {
            throw new BadInputException(ClusterAccess.RedisFlag, ReadOnly);
        }

        const string Key = "simcluster/rights";
        IDatabase database = connection.GetDatabase();
        try
        {
            await Task.WhenAll(database.HashGetAllAsync(Key), database.HashExistsAsync(Key, "trial"));
            if (isSilo)
            {
                await database.ScriptEvaluateAsync(
                    "for _, set in ipairs({'HSET', 'HSETNX', 'HMSET'}) do redis.call(set, KEYS[1], 'trial', '') end "
                    + "redis.call('HGET', KEYS[1], 'trial') redis.call('HDEL', KEYS[1], 'trial') redis.call('DEL', KEYS[1])",
                    [Key]);
            }
        }
        catch (Exception failure) when (failure is RedisException or TimeoutException)
        {
            // Within a script, Redis words a refusal differently.
            if (Regex.IsMatch(failure.Message, "NOPERM|ACL failure|The user executing the script"))
            {
                throw new BadInputException(ClusterAccess.RedisFlag, TooFewRights(address));
            }
        }
    }

    /// <summary>Reads without writing. Orleans takes a missing table for an error, but here it only means that there is no silo.</summary>
    public async Task<IEnumerable<MembershipEntry>> Members(IMembershipTable table, CancellationToken stop) =>
        await connection.GetDatabase().HashExistsAsync("simcluster/members/simcluster", "Version").WaitAsync(stop)
            ? (await table.ReadAllAsync(stop)).Members.Select(row => row.Item1)
            : [];

    /// <summary>Null if Redis cannot say.</summary>
    public async Task<bool?> HoldsRun(string run)
    {
        Task<bool> exists = connection.GetDatabase().HashExistsAsync($"simcluster/state/{RecordKey.Clock(run).GrainId}/record", "etag");
        await ((Task)exists.WaitAsync(Knock.Patience)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return exists.IsCompletedSuccessfully ? await exists : null;
    }

    public async Task<string> Explain(Exception failure) => await Trouble() ?? $"Redis failed a request: {failure.Message.Split('\n')[0]}";

    /// <summary>Asks Redis how it is. A write that it refused for lack of memory is freed again, so nearly full counts as full.</summary>
    public async Task<string?> Trouble() => await Info() switch
    {
        null => NoAnswer,
        var info when IsReadOnly(info) => ReadOnly,
        var info when info["loading"].Contains("1") => "Redis is loading its data.",
        var info when info["maxmemory"].Select(long.Parse).Any(most => most > 0 && info["used_memory"].Sum(long.Parse) > 0.9 * most) =>
            "Redis is out of memory. Raise its maxmemory.",
        var info when info["aof_last_write_status"].Concat(info["rdb_last_bgsave_status"]).Contains("err") =>
            "Redis cannot write to its disk. Free some space there.",
        _ => null,
    };

    public void Dispose() => connection.Dispose();

    private static bool IsReadOnly(ILookup<string, string> info) => info["slave_read_only"].Contains("1");

    /// <summary>Null if Redis does not answer, and empty if it hides its settings, as a managed one may.</summary>
    private async Task<ILookup<string, string>?> Info()
    {
        try
        {
            return (await connection.GetServers()[0].InfoAsync().WaitAsync(Knock.Patience))
                .SelectMany(part => part).ToLookup(line => line.Key, line => line.Value);
        }
        catch (Exception failure) when (failure is RedisException or TimeoutException)
        {
            return failure is RedisServerException ? NoInfo : null;
        }
    }
}
