using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace LiveInsight.Core;

/// <summary>The certificate authorities of a <c>ca_file</c> setting.</summary>
internal static class Authorities
{
    /// <summary>Trusts the file's authorities beside the machine's. The host name must still match.</summary>
    public static RemoteCertificateValidationCallback Trusting(string caFile)
    {
        var authorities = Read(caFile);
        return (_, certificate, offered, errors) =>
        {
            if (errors != SslPolicyErrors.RemoteCertificateChainErrors || certificate is not X509Certificate2 leaf)
            {
                return errors == SslPolicyErrors.None;
            }

            using var chain = new X509Chain();
            chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
            chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
            chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
            chain.ChainPolicy.ExtraStore.AddRange(offered?.ChainPolicy.ExtraStore ?? []);
            return chain.Build(leaf);
        };
    }

    private static X509Certificate2Collection Read(string path)
    {
        var authorities = new X509Certificate2Collection();
        try
        {
            authorities.ImportFromPemFile(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException)
        {
            throw new UsageException($"ca_file {path} cannot be read: {error.Message}");
        }

        return authorities.Count > 0
            ? authorities
            : throw new UsageException($"ca_file {path} holds no certificate. Give a PEM file, such as http_ca.crt.");
    }
}
