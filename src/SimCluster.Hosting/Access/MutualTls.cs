using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;

namespace SimCluster.Hosting;

/// <summary>
/// This process's certificate, and the authority that must have signed those of the silos and clients that it talks to. Names are
/// not checked, because silos are reached at IP addresses that change.
/// </summary>
internal sealed class MutualTls(SslStreamCertificateContext identity, Authority authority)
{
    /// <summary>TLS needs some name to ask for.</summary>
    public const string TargetHost = "simcluster";

    private const string ServerAuth = "1.3.6.1.5.5.7.3.1", ClientAuth = "1.3.6.1.5.5.7.3.2";

    public SslStreamCertificateContext Identity => identity;

    /// <summary>Null if none of the three flags was given.</summary>
    public static MutualTls? Read(ClusterAccess access, bool isSilo)
    {
        if (access is { TlsCert: null, TlsKey: null, TlsCa: null })
        {
            return null;
        }

        if (access is not { TlsCert: { } certificatePath, TlsKey: { } keyPath, TlsCa: { } authorityPath })
        {
            throw new BadInputException(
                access.TlsCert is null ? ClusterAccess.TlsCertFlag
                : access.TlsKey is null ? ClusterAccess.TlsKeyFlag : ClusterAccess.TlsCaFlag,
                "This is missing. Give --tls-cert, --tls-key and --tls-ca together.");
        }

        var authority = Authority.Read(ClusterAccess.TlsCaFlag, authorityPath);
        X509Certificate2Collection chain = Authority.ReadCertificates(ClusterAccess.TlsCertFlag, certificatePath);
        if ((authority.Objection(chain[0], chain) ?? MissingUse(chain[0], isSilo)) is { } objection)
        {
            throw new BadInputException(ClusterAccess.TlsCertFlag, $"The certificate in {certificatePath} {objection}");
        }

        return new MutualTls(SslStreamCertificateContext.Create(WithKey(chain[0], keyPath), chain, offline: true), authority);
    }

    public string? Objection(X509Certificate2 peer, X509Chain? presented) => authority.Objection(peer, presented?.ChainPolicy.ExtraStore);

    public void Configure(TlsOptions tls)
    {
        tls.LocalCertificate = identity.TargetCertificate;
        tls.RemoteCertificateMode = tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (peer, presented, _) => Objection(peer, presented) is null;

        // Orleans alone would send the certificate without the intermediate ones that follow it in its file.
        tls.OnAuthenticateAsClient = (_, handshake) =>
        {
            var options = (SslClientAuthenticationOptions)handshake.SslClientAuthenticationOptions;
            (options.TargetHost, options.ClientCertificates, options.ClientCertificateContext) = (TargetHost, null, identity);
        };
        tls.OnAuthenticateAsServer = (_, handshake) =>
        {
            var options = (SslServerAuthenticationOptions)handshake.SslServerAuthenticationOptions;
            (options.ServerCertificateSelectionCallback, options.ServerCertificateContext) = (null, identity);
        };
    }

    /// <summary>A certificate that lists no uses may be used for anything.</summary>
    private static string? MissingUse(X509Certificate2 certificate, bool isSilo) =>
        certificate.Extensions.OfType<X509EnhancedKeyUsageExtension>().FirstOrDefault()?.EnhancedKeyUsages is { } uses
        && (uses[ClientAuth] is null || (isSilo && uses[ServerAuth] is null))
            ? $"is not meant for this use. Give one whose extended key usage has {(isSilo ? "both serverAuth and " : "")}clientAuth."
            : null;

    private static X509Certificate2 WithKey(X509Certificate2 certificate, string keyPath)
    {
        try
        {
            var paired = X509Certificate2.CreateFromPem(
                certificate.ExportCertificatePem(), Authority.ReadText(ClusterAccess.TlsKeyFlag, keyPath));

            // TLS on Windows cannot use a key that was read from PEM.
            return OperatingSystem.IsWindows() ? X509CertificateLoader.LoadPkcs12(paired.Export(X509ContentType.Pkcs12), null) : paired;
        }
        catch (Exception failure) when (failure is CryptographicException or ArgumentException)
        {
            throw new BadInputException(
                ClusterAccess.TlsKeyFlag,
                $"{keyPath} does not hold the key of --tls-cert. Give that key as a PEM file with no passphrase.");
        }
    }
}
