using System.CommandLine;

namespace SimCluster.Cli;

/// <summary>--redis and the flags for certificates, which every command that reaches a cluster has.</summary>
internal sealed class ClusterFlags(string purpose, bool required = false)
{
    private readonly Option<string> _redis = new(ClusterAccess.RedisFlag)
    {
        Description = $"{purpose} Give HOST:PORT, redis://USER@HOST:PORT, or rediss://USER@HOST:PORT for TLS. "
            + $"The password comes from {RedisLink.PasswordVariable}.",
        HelpName = "ADDRESS",
        Required = required,
    };

    private readonly Option<string>
        _redisCa = PemFile(ClusterAccess.RedisCaFlag, "The authority that signed Redis's certificate. Default: those this machine trusts."),
        _tlsCert = PemFile(ClusterAccess.TlsCertFlag, "This process's certificate, for mutual TLS among silos and clients."),
        _tlsKey = PemFile(ClusterAccess.TlsKeyFlag, "The private key of --tls-cert."),
        _tlsCa = PemFile(ClusterAccess.TlsCaFlag, "The authority that signed the certificates of all silos and clients.");

    private Option<string>[] Files => [_redisCa, _tlsCert, _tlsKey, _tlsCa];

    public Command AddTo(Command command)
    {
        Array.ForEach([_redis, .. Files], command.Add);
        return command;
    }

    /// <summary>Each flag that was given replaces its part of <paramref name="stored"/>. Null if there is no cluster.</summary>
    public ClusterAccess? Read(ParseResult given, ClusterAccess? stored = null)
    {
        if ((given.GetValue(_redis) ?? stored?.Redis) is not { } redis)
        {
            return Files.FirstOrDefault(file => given.GetValue(file) is not null) is { } stray
                ? throw new BadInputException(stray.Name, "This is only for a run on a cluster, which --redis names. Leave it out.")
                : null;
        }

        return new ClusterAccess(redis)
        {
            RedisCa = FullPath(_redisCa) ?? (RedisAddress.Parse(redis).UsesTls ? stored?.RedisCa : null),
            TlsCert = FullPath(_tlsCert) ?? stored?.TlsCert,
            TlsKey = FullPath(_tlsKey) ?? stored?.TlsKey,
            TlsCa = FullPath(_tlsCa) ?? stored?.TlsCa,
        };

        // A run may be resumed from another folder.
        string? FullPath(Option<string> file) => given.GetValue(file) is not { } path ? null
            : string.IsNullOrWhiteSpace(path) ? throw new BadInputException(file.Name, "The file's name is empty. Give its path.")
            : Path.GetFullPath(path);
    }

    private static Option<string> PemFile(string name, string description) => new(name) { Description = description, HelpName = "FILE" };
}
