using System.Diagnostics;
using System.Net.Sockets;
using Amazon.S3;
using Amazon.S3.Model;

namespace LiveInsight.Tests.Publishing;

/// <summary>
/// A bucket for one test: in npm's s3rver on loopback, or in the server that <c>LIVEINSIGHT_TEST_S3_ENDPOINT</c>,
/// <c>_BUCKET</c>, <c>_ACCESS_KEY</c> and <c>_SECRET_KEY</c> name. The endpoint and the keys are always stated, so the
/// client looks for no others.
/// </summary>
internal sealed class S3Server : IDisposable
{
    private readonly string endpoint;
    private readonly string bucket = Real("BUCKET") ?? "lake";
    private readonly string accessKey = Real("ACCESS_KEY") ?? "S3RVER";
    private readonly string secretKey = Real("SECRET_KEY") ?? "S3RVER";
    private readonly string prefix = $"test {Guid.NewGuid():N}/retail";
    private readonly int port = Machine.FreePort();
    private Process? process;

    private S3Server() => endpoint = Real("ENDPOINT") ?? $"http://127.0.0.1:{port}";

    public static async Task<S3Server> StartAsync(Sandbox sandbox)
    {
        var server = new S3Server();
        if (Real("ENDPOINT") is null)
        {
            var tools = Path.Combine(Machine.Repository, "tests", "tools", "node_modules", ".bin");
            var program = Machine.Require("s3rver", "npm, and run 'npm ci --prefix tests/tools'", tools);
            var folder = Directory.CreateDirectory(sandbox.PathOf("s3")).FullName;
            string[] args =
            [
                "--silent", "--address", "127.0.0.1", "--port", $"{server.port}", "--directory", folder,
                "--configure-bucket",
                server.bucket,
            ];
            server.process = Process.Start(new ProcessStartInfo(program, args) { RedirectStandardOutput = true });
            await Eventually.True(server.IsListening);
        }

        sandbox.Variables["LIVEINSIGHT_ARCHIVE__ENDPOINT"] = server.endpoint;
        sandbox.Variables["LIVEINSIGHT_ARCHIVE__ACCESS_KEY"] = server.accessKey;
        sandbox.Variables["LIVEINSIGHT_ARCHIVE__SECRET_KEY"] = server.secretKey;
        return server;
    }

    public string Address(string scheme) => $"{scheme}://{bucket}/{prefix}";

    /// <summary>Copies the objects into an empty folder.</summary>
    public async Task DownloadAsync(string folder)
    {
        using var s3 = new AmazonS3Client(
            accessKey, secretKey, new AmazonS3Config { ServiceURL = endpoint, ForcePathStyle = true });
        var listing = await s3.ListObjectsV2Async(new ListObjectsV2Request { BucketName = bucket, Prefix = prefix });
        foreach (var entry in listing.S3Objects ?? [])
        {
            using var response = await s3.GetObjectAsync(bucket, entry.Key);
            await response.WriteResponseStreamToFileAsync(
                folder + entry.Key[prefix.Length..], append: false, CancellationToken.None);
        }
    }

    public void Dispose()
    {
        process?.Kill();
        process?.WaitForExit();
        process?.Dispose();
    }

    private static string? Real(string name) => Environment.GetEnvironmentVariable($"LIVEINSIGHT_TEST_S3_{name}");

    private bool IsListening()
    {
        Assert.False(process!.HasExited, "s3rver did not start.");
        try
        {
            using var probe = new TcpClient("127.0.0.1", port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
