using System.Diagnostics.CodeAnalysis;
using System.Net;
using System.Security.Cryptography;
using Amazon;
using Amazon.Runtime;
using Amazon.S3;
using Amazon.S3.Model;

namespace LiveInsight.Publishing;

/// <summary>S3, or anything that speaks its protocol. An object appears whole or not at all.</summary>
internal sealed class BucketPlace(Bucket bucket, ArchiveSettings settings) : IFilePlace
{
    // The entity tags of the last listing; a plain upload's tag is the MD5 of its content.
    private readonly Dictionary<string, string> tags = [];
    private AmazonS3Client? client;

    public string Address => bucket.ToString();

    public Task<List<string>> ListAsync(string folder, CancellationToken cancel) => Guarded(async s3 =>
    {
        tags.Clear();
        var request = new ListObjectsV2Request { BucketName = bucket.Name, Prefix = $"{bucket.Prefix}{folder}/" };
        await foreach (var entry in s3.Paginators.ListObjectsV2(request).S3Objects.WithCancellation(cancel))
        {
            tags[entry.Key[bucket.Prefix.Length..]] = entry.ETag?.Trim('"') ?? "";
        }

        return tags.Keys.ToList();
    }, cancel);

    public Task<byte[]?> ReadAsync(string path, CancellationToken cancel) => Guarded(async s3 =>
    {
        try
        {
            using var response = await s3.GetObjectAsync(bucket.Name, bucket.Prefix + path, cancel);
            using var content = new MemoryStream();
            await response.ResponseStream.CopyToAsync(content, cancel);
            return content.ToArray();
        }
        catch (AmazonS3Exception error) when (IsMissingObject(error))
        {
            return null;
        }
    }, cancel);

    [SuppressMessage(
        "Security", "CA5351", Justification = "MD5 is the protocol's checksum, and guards nothing secret.")]
    public Task WriteAsync(string path, ReadOnlyMemory<byte> content, CancellationToken cancel) => Guarded(async s3 =>
    {
        var digest = MD5.HashData(content.Span);
        if (tags.Remove(path, out var tag) && tag == Convert.ToHexStringLower(digest))
        {
            return null;
        }

        return await s3.PutObjectAsync(
            new PutObjectRequest
            {
                BucketName = bucket.Name,
                Key = bucket.Prefix + path,
                InputStream = new MemoryStream(content.ToArray()),
                MD5Digest = Convert.ToBase64String(digest),
                UseChunkEncoding = false,
            },
            cancel);
    }, cancel);

    public Task DeleteAsync(string path, CancellationToken cancel) => Guarded(async s3 =>
    {
        tags.Remove(path);
        try
        {
            return await s3.DeleteObjectAsync(bucket.Name, bucket.Prefix + path, cancel);
        }
        catch (AmazonS3Exception error) when (IsMissingObject(error))
        {
            // S3 answers 204 for an object that is already gone, and Cloud Storage 404.
            return null;
        }
    }, cancel);

    public void Dispose() => client?.Dispose();

    private static bool IsMissingObject(AmazonS3Exception error) =>
        error is { StatusCode: HttpStatusCode.NotFound, ErrorCode: not "NoSuchBucket" };

    private AmazonS3Client Connect()
    {
        // Cloud Storage and most other servers refuse the chunked uploads and trailing checksums that the client
        // prefers.
        var config = new AmazonS3Config
        {
            RequestChecksumCalculation = RequestChecksumCalculation.WHEN_REQUIRED,
            ResponseChecksumValidation = ResponseChecksumValidation.WHEN_REQUIRED,
            MaxErrorRetry = 1,
            Timeout = TimeSpan.FromMinutes(2),
        };
        var region = settings.Region
            ?? (bucket.Scheme == "gs" ? "auto" : Environment.GetEnvironmentVariable("AWS_REGION") ?? "us-east-1");
        if (bucket.Endpoint is { } endpoint)
        {
            (config.ServiceURL, config.AuthenticationRegion, config.ForcePathStyle) =
                (endpoint.ToString(), region, true);
        }
        else
        {
            config.RegionEndpoint = RegionEndpoint.GetBySystemName(region);
        }

        return settings.AccessKey is null
            ? new AmazonS3Client(config)
            : new AmazonS3Client(settings.AccessKey, settings.SecretKey, config);
    }

    private async Task<T> Guarded<T>(Func<AmazonS3Client, Task<T>> work, CancellationToken cancel)
    {
        try
        {
            return await work(client ??= Connect());
        }
        catch (Exception error) when (!cancel.IsCancellationRequested)
        {
            var cause = error.GetBaseException() is { Message.Length: > 0 } inner && error is not AmazonS3Exception
                ? inner.Message
                : error.Message;
            throw new RefusalException(
                $"{Address} cannot be used: {cause.TrimEnd('.')}. Check the bucket, and the endpoint, "
                + "region and keys under archive.",
                error);
        }
    }
}
