using System.Net.Http.Headers;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace LiveInsight.Publishing;

internal static class ElasticSecurity
{
    /// <summary>Null when no credentials are set.</summary>
    public static AuthenticationHeaderValue? Authorization(ElasticCredentials credentials, WebAddress address)
    {
        static string Base64(string text) => Convert.ToBase64String(Encoding.UTF8.GetBytes(text));

        // The encoded form of a key never holds a colon or a space.
        return credentials.ApiKey?.Trim() is { } key
            ? new("ApiKey", key.Any(letter => letter is ':' or <= ' ' or > '~') ? Base64(key) : key)
            : credentials.Username is { } name ? new("Basic", Base64($"{name}:{credentials.Password}"))
            : address.UserInfo.Length > 0 ? new("Basic", Base64(address.UserInfo))
            : null;
    }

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

    /// <summary>Why a request got no reply, and the mend.</summary>
    public static string Explain(Exception error, string section) => error.GetBaseException() switch
    {
        OperationCanceledException or TimeoutException => "it did not answer in time.",
        System.Security.Authentication.AuthenticationException =>
            $"its certificate is not trusted. Check the host name, and set {section}.ca_file.",
        var cause => $"{cause.Message.TrimEnd('.')}. Check {section}.url, and that it is running.",
    };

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
