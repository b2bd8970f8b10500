using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace SimCluster.Hosting;

/// <summary>The certificate authorities in a PEM file. They are trusted in place of the system's, and not as well.</summary>
internal sealed class Authority(string path, X509Certificate2Collection certificates)
{
    public static Authority Read(string flag, string path) => new(path, ReadCertificates(flag, path));

    public static X509Certificate2Collection ReadCertificates(string flag, string path)
    {
        X509Certificate2Collection found = [];
        try
        {
            found.ImportFromPem(ReadText(flag, path));
        }
        catch (CryptographicException)
        {
            found.Clear();
        }

        return found.Count > 0 ? found : throw new BadInputException(
            flag, $"{path} holds no certificate that can be read. Give a PEM file, which has the line BEGIN CERTIFICATE.");
    }

    public static string ReadText(string flag, string path)
    {
        const int MostCharacters = 1 << 20;
        try
        {
            using var file = new StreamReader(path);
            char[] text = new char[MostCharacters];
            return new string(text, 0, file.ReadBlock(text));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(flag, $"Cannot read {path}. Check that it is a file, and that this user may read it.");
        }
    }

    /// <summary>Why a certificate is not trusted, as the rest of a sentence about it. Null if it is trusted.</summary>
    public string? Objection(X509Certificate2 certificate, X509Certificate2Collection? intermediates)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        chain.ChainPolicy.CustomTrustStore.AddRange(certificates);
        chain.ChainPolicy.ExtraStore.AddRange(intermediates ?? []);
        return chain.Build(certificate) ? null : ObjectionTo(chain, $"an authority in {path}");
    }

    public static string ObjectionTo(X509Chain failed, string authority)
    {
        X509Certificate2? outOfDate = failed.ChainElements.Select(element => element.Certificate)
            .FirstOrDefault(link => DateTime.Now < link.NotBefore || DateTime.Now > link.NotAfter);
        return outOfDate is null
            ? $"was not signed by {authority}. Give the authority that signed it, which is {failed.ChainElements[0].Certificate.Issuer}."
            : $"is valid only from {outOfDate.NotBefore.ToUniversalTime():u} to {outOfDate.NotAfter.ToUniversalTime():u}. "
                + "Renew it, or set this machine's clock right.";
    }
}
