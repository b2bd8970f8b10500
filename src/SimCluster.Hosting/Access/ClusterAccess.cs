namespace SimCluster.Hosting;

/// <summary>How to reach a cluster: the value of --redis, and the paths of the certificates. It holds no secret, so it is stored.</summary>
internal sealed record ClusterAccess(string Redis)
{
    public const string RedisFlag = "--redis", RedisCaFlag = "--redis-ca";
    public const string TlsCertFlag = "--tls-cert", TlsKeyFlag = "--tls-key", TlsCaFlag = "--tls-ca";

    public string? RedisCa { get; init; }

    public string? TlsCert { get; init; }

    public string? TlsKey { get; init; }

    public string? TlsCa { get; init; }

    /// <summary>The flags that give another command the same access.</summary>
    public IEnumerable<string> ToArguments() =>
        new[] { (RedisFlag, Redis), (RedisCaFlag, RedisCa), (TlsCertFlag, TlsCert), (TlsKeyFlag, TlsKey), (TlsCaFlag, TlsCa) }
            .SelectMany(((string Flag, string? Value) given) => given.Value is null ? [] : new[] { given.Flag, given.Value });

    public override string ToString() => string.Join(' ', ToArguments().Select(word => word.Contains(' ') ? $"\"{word}\"" : word));
}
