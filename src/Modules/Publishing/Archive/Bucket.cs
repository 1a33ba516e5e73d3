namespace LiveInsight.Publishing;

/// <summary>A place in an object store.</summary>
/// <param name="Prefix">Empty, or ends in a slash.</param>
/// <param name="Endpoint">Null for Amazon S3.</param>
internal sealed record Bucket(string Scheme, string Name, string Prefix, WebAddress? Endpoint)
{
    private const string GoogleEndpoint = "https://storage.googleapis.com";

    /// <summary>Null when the address names a folder.</summary>
    public static Bucket? Parse(string address, ArchiveSettings settings)
    {
        if (address.Split("://", 2) is not [var written, var rest])
        {
            return string.IsNullOrWhiteSpace(address)
                ? throw new UsageException("The place to write to is empty. Name a folder or a bucket.")
                : null;
        }

        var scheme = written.ToLowerInvariant();
        if (scheme is not ("s3" or "gs")
            || rest.Split('/', StringSplitOptions.RemoveEmptyEntries) is not [var name, .. var folders]
            || !name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '-' or '_'))
        {
            throw new UsageException(
                "Files can be written to a folder, s3://bucket/path or gs://bucket/path. "
                + "Credentials go in the archive settings.");
        }

        if (settings.AccessKey is null != settings.SecretKey is null || (scheme == "gs" && settings.AccessKey is null))
        {
            throw new UsageException(
                "Set both archive.access_key and archive.secret_key"
                + (scheme == "gs" ? ", from an HMAC key of Cloud Storage." : "."));
        }

        var endpoint = settings.Endpoint ?? (scheme == "gs" ? GoogleEndpoint : null);
        return new Bucket(
            scheme, name, string.Concat(folders.Select(folder => folder + "/")),
            endpoint is null ? null : WebAddress.Parse(endpoint, "archive.endpoint"));
    }

    public override string ToString() => $"{Scheme}://{Name}/{Prefix}".TrimEnd('/');
}
