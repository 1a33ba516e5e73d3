using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace LiveInsight.Access;

internal sealed class TlsSettings
{
    /// <summary>A PEM file with the server's certificate first and its chain after, or a PKCS #12 file.</summary>
    public string? Certificate { get; set; }

    /// <summary>The private key's PEM file, unless it is in the certificate's.</summary>
    public string? Key { get; set; }

    public string? Password { get; set; }

    public bool IsSet => (Certificate ?? Key ?? Password) is not null;

    public void Apply(KestrelServerOptions kestrel, GeneralSettings general)
    {
        var path = general.FullPath(
            Certificate ?? throw new UsageException("tls needs 'certificate': the path of a PEM or PKCS #12 file."));
        try
        {
            var isPem = File.ReadAllText(path).Contains("-----BEGIN", StringComparison.Ordinal);
            var all = isPem
                ? ReadPem(path, Key is null ? path : general.FullPath(Key))
                : X509CertificateLoader.LoadPkcs12CollectionFromFile(path, Password);
            var own = all.FirstOrDefault(certificate => certificate.HasPrivateKey)
                ?? throw new CryptographicException("It holds no private key.");
            all.Remove(own);
            kestrel.ConfigureEndpointDefaults(listen =>
                listen.UseHttps(
                    new HttpsConnectionAdapterOptions { ServerCertificate = own, ServerCertificateChain = all }));
        }
        catch (Exception error)
            when (error is CryptographicException or ArgumentException or IOException or UnauthorizedAccessException)
        {
            throw new RefusalException(
                $"tls.certificate {path} cannot be used: {error.Message} Check it, tls.key and tls.password.", error);
        }
    }

    private X509Certificate2Collection ReadPem(string path, string keyPath)
    {
        using var own = Password is null
            ? X509Certificate2.CreateFromPemFile(path, keyPath)
            : X509Certificate2.CreateFromEncryptedPemFile(path, Password, keyPath);
        var all = new X509Certificate2Collection();
        all.ImportFromPemFile(path);

        // Windows cannot serve with a key that lives only in memory.
        all[0] = X509CertificateLoader.LoadPkcs12(own.Export(X509ContentType.Pkcs12), password: null);
        return all;
    }
}
