using System.IO.Compression;
using System.IO.Hashing;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace LiveInsight.Dashboard;

/// <summary>Browsers ask again on every load, and get 304 until an upgrade changes the file.</summary>
internal sealed class WebFile(string name, byte[] content)
{
    private readonly Lazy<byte[]> zipped = new(() => Zip(content));
    private readonly EntityTagHeaderValue tag =
        new($"\"{Convert.ToHexStringLower(XxHash64.Hash(content))}\"", isWeak: true);

    private readonly string mediaType = Path.GetExtension(name) switch
    {
        ".html" => "text/html; charset=utf-8",
        ".js" => "text/javascript; charset=utf-8",
        ".css" => "text/css; charset=utf-8",
        ".svg" => "image/svg+xml",
        _ => "application/octet-stream",
    };

    public IResult Send(HttpContext http)
    {
        var zip = http.Request.GetTypedHeaders().AcceptEncoding.Any(
            encoding => encoding.Value == "gzip" && encoding.Quality != 0);
        http.Response.Headers.CacheControl = "no-cache";
        http.Response.Headers.Vary = HeaderNames.AcceptEncoding;
        if (zip)
        {
            http.Response.Headers.ContentEncoding = "gzip";
        }

        return Results.Bytes(zip ? zipped.Value : content, mediaType, entityTag: tag);
    }

    private static byte[] Zip(byte[] content)
    {
        var buffer = new MemoryStream();
        using (var gzip = new GZipStream(buffer, CompressionLevel.Optimal))
        {
            gzip.Write(content);
        }

        return buffer.ToArray();
    }
}
