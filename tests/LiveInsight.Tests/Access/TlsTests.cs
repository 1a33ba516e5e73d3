using System.Net;
using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace LiveInsight.Tests.Access;

public sealed class TlsTests
{
    [Theory]
    [InlineData("certificate: chain.pem, key: key.pem")]
    [InlineData("certificate: all.pfx, password: sesame")]
    public async Task A_client_that_trusts_only_the_root_signs_in_over_https(string settings)
    {
        using var sandbox = Keyed.Sandbox();
        using var root = WriteCertificates(sandbox);
        sandbox.Configure($"tls: {{ {settings} }}");
        await using var server = await sandbox.Serve();
        using var handler = new SocketsHttpHandler();
        handler.SslOptions.CertificateChainPolicy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            CustomTrustStore = { root },
            RevocationMode = X509RevocationMode.NoCheck,
        };
        using var client = new HttpClient(handler) { BaseAddress = server.Address };

        using var reply = await client.PostAsJsonAsync("/api/v1/session", new { key = Keyed.AdminKey });

        Assert.Equal("https", server.Address.Scheme);
        Assert.Contains("secure", reply.EnsureSuccessStatusCode().Headers.GetValues("Set-Cookie").Single(),
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("certificate: chain.pem")]
    [InlineData("certificate: missing.pem")]
    [InlineData("certificate: all.pfx, password: not-sesame")]
    public async Task A_certificate_that_cannot_be_used_stops_the_start(string settings)
    {
        using var sandbox = new Sandbox();
        WriteCertificates(sandbox).Dispose();
        sandbox.Configure($"tls: {{ {settings} }}");

        var outcome = await sandbox.Run("serve", "--port", "0");

        Assert.Equal(1, outcome.Exit);
        Assert.Matches(@"tls.certificate \S+ cannot be used", outcome.Error);
        Assert.DoesNotContain("sesame", outcome.Error, StringComparison.Ordinal);
    }

    /// <summary>A server's certificate under an intermediate one, in both forms. Gives their root.</summary>
    private static X509Certificate2 WriteCertificates(Sandbox sandbox)
    {
        var (from, until) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        X509Certificate2 Issue(string name, X509Certificate2? issuer, X509Extension extension)
        {
            using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
            var request = new CertificateRequest($"CN={name} {Guid.NewGuid():N}", key, HashAlgorithmName.SHA256);
            request.CertificateExtensions.Add(extension);
            return issuer is null
                ? request.CreateSelfSigned(from, until)
                : request.Create(issuer, from, until, [1]).CopyWithPrivateKey(key);
        }

        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        var authority = X509BasicConstraintsExtension.CreateForCertificateAuthority();
        var root = Issue("root", null, authority);
        using var middle = Issue("intermediate", root, authority);
        using var own = Issue("server", middle, names.Build());
        sandbox.Write("chain.pem", $"{own.ExportCertificatePem()}\n{middle.ExportCertificatePem()}\n");
        sandbox.Write("key.pem", own.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem());
        X509Certificate2Collection bundle = [X509CertificateLoader.LoadCertificate(middle.RawData), own];
        sandbox.Write("all.pfx", bundle.Export(X509ContentType.Pkcs12, "sesame")!);
        return root;
    }
}
