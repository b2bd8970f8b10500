using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;

namespace SimCluster.Hosting;

/// <summary>Orleans reports a failed handshake only as a lost connection, so this makes one of its own to learn the cause.</summary>
internal static class TlsAgreement
{
    /// <summary>A server judges its caller's certificate only after the caller's side of the handshake has ended.</summary>
    private static readonly TimeSpan WaitForVerdict = TimeSpan.FromMilliseconds(500);

    /// <summary>Asks a few silos. One that does not answer proves nothing, and is passed over.</summary>
    public static async Task Require(MutualTls? tls, IEnumerable<IPEndPoint> gateways)
    {
        BadInputException?[] refusals = await Task.WhenAll(gateways.Take(3).Select(gateway => Refusal(tls, gateway)));
        if (refusals.FirstOrDefault(refusal => refusal is not null) is { } first)
        {
            throw first;
        }
    }

    private static async Task<BadInputException?> Refusal(MutualTls? tls, IPEndPoint gateway)
    {
        (bool sawCertificate, string? objection) = (false, null);
        bool wasDropped = await IsDropped(gateway, new SslClientAuthenticationOptions
        {
            TargetHost = MutualTls.TargetHost,
            ClientCertificateContext = tls?.Identity,
            RemoteCertificateValidationCallback = (_, certificate, chain, _) =>
            {
                sawCertificate = certificate is not null;
                return tls is not null && certificate is X509Certificate2 peer && (objection = tls.Objection(peer, chain)) is null;
            },
        });

        return (tls, sawCertificate) switch
        {
            (null, true) => new(
                ClusterAccess.TlsCertFlag,
                $"The silo at {gateway} takes only callers that have a certificate. Give --tls-cert, --tls-key and --tls-ca."),
            _ when objection is not null => new(ClusterAccess.TlsCaFlag, $"The certificate of the silo at {gateway} {objection}"),
            _ when tls is null || !wasDropped || await Knock.IsRefused(gateway) => null,
            (_, true) => new(
                ClusterAccess.TlsCertFlag,
                $"The silo at {gateway} refused this certificate. Give one that was signed by an authority in that silo's --tls-ca."),
            _ => new(
                ClusterAccess.TlsCertFlag,
                $"The silo at {gateway} does not use TLS. Give --tls-cert, --tls-key and --tls-ca to every silo and client, or to none."),
        };
    }

    /// <summary>Whether the other side took the connection, and then ended it.</summary>
    private static async Task<bool> IsDropped(IPEndPoint gateway, SslClientAuthenticationOptions handshake)
    {
        using var patience = new CancellationTokenSource(Knock.Patience);
        try
        {
            using var connection = new TcpClient(gateway.AddressFamily);
            await connection.ConnectAsync(gateway, patience.Token);
            await using var stream = new SslStream(connection.GetStream());
            await stream.AuthenticateAsClientAsync(handshake, patience.Token);
            patience.CancelAfter(WaitForVerdict);
            return await stream.ReadAsync(new byte[1], patience.Token) == 0;
        }
        catch (Exception failure) when (failure is IOException or AuthenticationException or SocketException or OperationCanceledException)
        {
            return failure is IOException or AuthenticationException;
        }
    }
}
