namespace LiveInsight.Publishing;

internal sealed class ArchiveSettings
{
    /// <summary>A folder, <c>s3://bucket/path</c> or <c>gs://bucket/path</c>.</summary>
    public string? To { get; set; }

    /// <summary>Null for every view.</summary>
    public List<string>? Views { get; set; }

    public FileFormat ViewFormat { get; set; } = FileFormat.Jsonl;

    public TimeSpan Interval { get; set; } = TimeSpan.FromMinutes(5);

    /// <summary>An S3-compatible server, in place of Amazon's.</summary>
    public string? Endpoint { get; set; }

    public string? Region { get; set; }

    public string? AccessKey { get; set; }

    public string? SecretKey { get; set; }
}
