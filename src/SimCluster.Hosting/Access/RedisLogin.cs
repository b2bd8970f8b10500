using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using StackExchange.Redis;

namespace SimCluster.Hosting;

/// <summary>Makes the first connection to Redis, and says in the user's words why it failed.</summary>
internal sealed class RedisLogin(RedisAddress address, Authority? authority, MutualTls? tls)
{
    private readonly string? _password =
        Environment.GetEnvironmentVariable(RedisLink.PasswordVariable) is { Length: > 0 } given ? given : null;

    private bool _sawCertificate;
    private string? _objection;

    public async Task<(ConfigurationOptions Options, ConnectionMultiplexer Connection)> Connect()
    {
        ConfigurationOptions options = Options();
        using var log = new StringWriter();
        try
        {
            return (options, await ConnectionMultiplexer.ConnectAsync(options, TextWriter.Synchronized(log)));
        }
        catch (RedisException failure)
        {
            throw new BadInputException(ClusterAccess.RedisFlag, await Explain(failure + log.ToString()));
        }
    }

    private string Unreachable => $"Cannot reach Redis at {address}. Start it, or check the host and the port.";

    private ConfigurationOptions Options()
    {
        (_, string host, int port) = address.Server;
        var options = new ConfigurationOptions
        {
            EndPoints = { { host, port == 0 ? throw new BadInputException(ClusterAccess.RedisFlag, Unreachable) : port } },
            User = address.User,
            Password = _password ?? (address.User is null ? null : ""),
            Ssl = address.UsesTls,
            SslClientAuthenticationOptions = _ => new() { TargetHost = host, ClientCertificateContext = tls?.Identity },
            ConnectRetry = 1,
            ConnectTimeout = 4000,
            AsyncTimeout = 10_000,
            ReconnectRetryPolicy = new LinearRetry(500),

            // These choose among several servers, and would need a channel and a key that are not SimCluster's.
            ConfigurationChannel = "",
            TieBreaker = "",

            // A Redis whose disk is full refuses PING, though it can still be read. Without these, the connection is tested with ECHO.
            CommandMap = CommandMap.Create(["PING", "TIME", "SUBSCRIBE"], available: false),

            // Only to read its settings with INFO.
            AllowAdmin = true,
        };
        options.CertificateValidation += (_, certificate, chain, errors) =>
        {
            _sawCertificate = true;
            return (_objection = Objection(certificate as X509Certificate2, chain, errors)) is null;
        };
        return options;
    }

    private string? Objection(X509Certificate2? certificate, X509Chain? chain, SslPolicyErrors errors)
    {
        if (certificate is null || chain is null)
        {
            return "is missing. Give Redis one with tls-cert-file.";
        }

        string? distrust = authority is not null ? authority.Objection(certificate, chain.ChainPolicy.ExtraStore)
            : errors.HasFlag(SslPolicyErrors.RemoteCertificateChainErrors)
                ? Authority.ObjectionTo(chain, $"an authority that this machine trusts, and there is no {ClusterAccess.RedisCaFlag}")
                : null;
        return distrust ?? (errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch)
            ? $"is not for the name {address.Server.Host}. Give a name that it lists, such as "
                + $"{certificate.GetNameInfo(X509NameType.DnsName, forIssuer: false)}."
            : null);
    }

    private async Task<string> Explain(string story)
    {
        if (_objection is not null)
        {
            return $"The certificate of Redis at {address} {_objection}";
        }

        if (Tells("NOAUTH") || Tells("WRONGPASS") || (!address.UsesTls && Tells("AuthenticationFailure")))
        {
            string user = address.User is null ? "" : $" for the user {address.User}";
            return _password is null
                ? $"Redis at {address} needs a password{user}. Put it in {RedisLink.PasswordVariable}."
                : $"Redis at {address} refused the password{user}. Put the right one in {RedisLink.PasswordVariable}"
                    + (address.User is null ? ", and name any user as in redis://USER@HOST:PORT." : ", and check the user's name.");
        }

        return Tells("NOPERM") ? RedisLink.TooFewRights(address)
            : _sawCertificate ? $"Redis at {address} ended the TLS connection. If it has tls-auth-clients on, give --tls-cert, --tls-key "
                + "and --tls-ca, with a certificate that it trusts."
            : !await Knock.IsAccepted(address.Server) ? Unreachable
            : $"Cannot reach Redis at {address}, although that port is open. "
                + (address.UsesTls ? "If Redis has no TLS there, give redis://" : "If Redis has TLS there, give rediss://")
                + $"{address}. Otherwise check that it is not paused.";

        bool Tells(string word) => story.Contains(word, StringComparison.Ordinal);
    }
}
