using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace LiveInsight.Sources;

/// <summary>Reads request bodies into memory, within a limit on each and on all of them together.</summary>
internal sealed class RequestBodies(SourceSettings settings)
{
    private const int LargestAtOnce = 4;
    private const int Chunk = 64 * 1024;

    private readonly int megabytes = settings.MaxBodyMb;
    private long held;

    private long Largest => (long)megabytes << 20;

    public static BadHttpRequestException Busy(HttpContext http)
    {
        http.Response.Headers.RetryAfter = "1";
        return new(
            "LiveInsight has more waiting than it can take. Nothing was taken; send it again in a second.",
            StatusCodes.Status429TooManyRequests);
    }

    /// <param name="mostMb">A lower limit of the route's own.</param>
    public async Task<Body> ReadAsync(HttpContext http, int mostMb = int.MaxValue)
    {
        var largest = Math.Min(Largest, (long)mostMb << 20);
        var encoding = http.Request.Headers.ContentEncoding.ToString().Trim().ToLowerInvariant();
        if (encoding is not ("" or "identity" or "gzip" or "x-gzip"))
        {
            throw new BadHttpRequestException(
                $"Content-Encoding '{encoding}' is not supported. Use gzip, or none.",
                StatusCodes.Status415UnsupportedMediaType);
        }

        if (http.Request.ContentLength > largest)
        {
            throw TooLarge(largest);
        }

        if (http.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } server)
        {
            server.MaxRequestBodySize = null;
        }

        var sent = await CopyAsync(http.Request.Body, largest, http);
        if (encoding is "" or "identity")
        {
            return sent;
        }

        using (sent)
        {
            return await UnpackAsync(sent, largest, http);
        }
    }

    /// <summary>
    /// A stream that was cut short unpacks without complaint, so the checksum at its end is checked here.
    /// </summary>
    private static bool IsWholeGzip(ReadOnlySpan<byte> packed, ReadOnlySpan<byte> unpacked) =>
        packed.Length >= 18
        && BinaryPrimitives.ReadUInt32LittleEndian(packed[^4..]) is var lastMember && lastMember <= unpacked.Length
        && BinaryPrimitives.ReadUInt32LittleEndian(packed[^8..]) == Crc32.HashToUInt32(unpacked[^(int)lastMember..]);

    private async Task<Body> UnpackAsync(Body sent, long largest, HttpContext http)
    {
        try
        {
            sent.Bytes.Position = 0;
            await using var gzip = new GZipStream(sent.Bytes, CompressionMode.Decompress, leaveOpen: true);
            var body = await CopyAsync(gzip, largest, http);
            if (IsWholeGzip(sent.Content.Span, body.Content.Span))
            {
                return body;
            }

            body.Dispose();
        }
        catch (InvalidDataException)
        {
            // Refused below.
        }

        throw new UsageException(
            "The body is not a whole gzip stream, though Content-Encoding says gzip. Nothing was taken.");
    }

    private async Task<Body> CopyAsync(Stream source, long largest, HttpContext http)
    {
        var body = new Body(this);
        var chunk = ArrayPool<byte>.Shared.Rent(Chunk);
        try
        {
            while (await source.ReadAsync(chunk, http.RequestAborted) is > 0 and var count)
            {
                if (body.Bytes.Length + count > largest)
                {
                    throw TooLarge(largest);
                }

                body.Bytes.Write(chunk, 0, count);
                if (Interlocked.Add(ref held, count) > LargestAtOnce * Largest)
                {
                    throw Busy(http);
                }
            }

            return body;
        }
        catch
        {
            body.Dispose();
            throw;
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(chunk);
        }
    }

    private BadHttpRequestException TooLarge(long largest) =>
        new(
            $"The body is larger than {largest >> 20} MB. "
                + (largest == Largest
                    ? "Send it in parts, or raise sources.max_body_mb."
                    : "Send one order at a time."),
            StatusCodes.Status413PayloadTooLarge);

    /// <summary>Counts against the limit until it is disposed.</summary>
    internal sealed class Body(RequestBodies owner) : IDisposable
    {
        public MemoryStream Bytes { get; } = new();

        public ReadOnlyMemory<byte> Content => Bytes.GetBuffer().AsMemory(0, (int)Bytes.Length);

        public void Dispose() => Interlocked.Add(ref owner.held, -Bytes.Length);
    }
}
