using System.ComponentModel.DataAnnotations;

namespace LiveInsight.Storage;

internal sealed class StoreSettings
{
    /// <summary>What DuckDB may use for its cache and for queries; larger queries spill to disk.</summary>
    [Range(128, 1_000_000)]
    public int MemoryMb { get; set; } = 256;

    /// <summary>PostgreSQL takes the write lock and the duties from a process that is silent for this long.</summary>
    public TimeSpan Takeover { get; set; } = TimeSpan.FromSeconds(30);
}
