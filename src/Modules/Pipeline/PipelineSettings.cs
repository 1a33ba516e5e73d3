using System.ComponentModel.DataAnnotations;

namespace LiveInsight.Pipeline;

internal sealed class PipelineSettings
{
    /// <summary>
    /// A batch closes at this many records. DuckDB writes a full row group, 122,880 rows, once instead of twice.
    /// </summary>
    [Range(1, 2_000_000)]
    public int BatchRecords { get; set; } = 122_880;

    /// <summary>Sources are held back while this many records wait for a batch.</summary>
    [Range(1, 10_000_000)]
    public int QueueRecords { get; set; } = 122_880;

    /// <summary>The newest rejects that are kept. The ledger counts all of them.</summary>
    [Range(1, 1_000_000_000)]
    public long StoredRejects { get; set; } = 1_000_000;
}
