using System.ComponentModel.DataAnnotations;

namespace LiveInsight.Ingestion;

/// <summary>The <c>limits</c> section: bounds on what is read, far above real use.</summary>
internal sealed class LimitSettings
{
    /// <summary>Characters in a line of text, or bytes in a JSON record.</summary>
    [Range(1_000, 8_000_000)]
    public int LineLength { get; set; } = 4_000_000;

    /// <summary>Characters in a mapped cell.</summary>
    [Range(16, 1_000_000)]
    public int FieldLength { get; set; } = 4_000;

    [Range(8, 100_000)]
    public int Columns { get; set; } = 2_000;

    [Range(4, 256)]
    public int JsonDepth { get; set; } = 32;

    /// <summary>What an archive or standard input may come to on disk.</summary>
    [Range(1, 10_000_000)]
    public int UnpackedMb { get; set; } = 8_192;

    /// <summary>What is held in memory whole: a workbook's shared text, a Parquet row group, an Avro block.</summary>
    [Range(1, 2_000)]
    public int BlockMb { get; set; } = 512;

    [Range(1, 1_000_000)]
    public int UploadMb { get; set; } = 1_024;

    public static long Bytes(int megabytes) => (long)megabytes << 20;

    public string LineTooLong =>
        $"It is longer than {LineLength:N0} characters. If that is right, raise limits.line_length.";

    public string TooManyColumns => $"It has more than {Columns:N0} columns. If that is right, raise limits.columns.";

    public RefusalException UnpackedTooLarge() =>
        new($"It comes to more than {UnpackedMb:N0} MB. If that is right, raise limits.unpacked_mb.");

    public RefusalException BlockTooLarge() =>
        new($"A part of it that must be held whole is larger than {BlockMb:N0} MB. If that is right, "
            + $"raise limits.block_mb.");
}
