using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace SimCluster.Testing;

/// <summary>A certificate authority that is made for one test.</summary>
internal sealed class TestAuthority
{
    private readonly X509Certificate2 _own;

    public TestAuthority(string name)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        _own = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-9), DateTimeOffset.UtcNow.AddDays(9));
    }

    public string Pem => _own.ExportCertificatePem() + "\n";

    /// <summary>Writes ca.crt, and a tls.crt and tls.key for 127.0.0.1. Returns the flags that name them.</summary>
    public string[] Issue(string folder, int daysLeft = 1)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=member", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using X509Certificate2 issued = request.Create(
            _own, DateTimeOffset.UtcNow.AddDays(-5), DateTimeOffset.UtcNow.AddDays(daysLeft), [1, .. RandomNumberGenerator.GetBytes(8)]);
        Directory.CreateDirectory(folder);
        return
        [
            "--tls-cert", Write("tls.crt", issued.ExportCertificatePem()), "--tls-key", Write("tls.key", key.ExportPkcs8PrivateKeyPem()),
            "--tls-ca", Write("ca.crt", Pem),
        ];

        string Write(string name, string text)
        {
            File.WriteAllText(Path.Combine(folder, name), text);
            return Path.Combine(folder, name);
        }
    }
}
