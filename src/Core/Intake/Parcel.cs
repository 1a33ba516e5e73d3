namespace LiveInsight.Core;

/// <summary>A record that was refused.</summary>
/// <param name="Position">Where it stands in its source, such as "line 12".</param>
/// <param name="Record">What it held. Never an unmapped column, a device id, an address or a person's name.</param>
internal sealed record Reject(string Position, string Reason, string? Record = null);

/// <summary>
/// A run of records as a reader understood them. Aim for thousands of rows where that many are at hand.
/// </summary>
internal sealed class Parcel(params ColumnBatch[] events)
{
    /// <summary>
    /// Eight of this size fill one batch, and so exactly one of DuckDB's row groups. A remainder would cost a row group
    /// too.
    /// </summary>
    public const int BulkRecords = 15_360;

    private readonly List<ColumnBatch> batches = [.. events];

    /// <summary>At most one batch for each kind of event.</summary>
    public IReadOnlyList<ColumnBatch> Batches => batches;

    public List<Reject> Rejects { get; } = [];

    /// <summary>What the sender should hear of, where there is a reply to tell it in.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Records that become events only in the sink's transaction.</summary>
    public IDeferredRecords? Deferred { get; set; }

    /// <summary>
    /// The transactions that lost a line to a reject, by the key of their id. What is left of one replaces nothing.
    /// </summary>
    public HashSet<long> Damaged { get; } = [];

    /// <summary>
    /// What the user or the layout says of a file's lines; null leaves it to how they meet the stored ones.
    /// </summary>
    public LineRule? LineRule { get; set; }

    /// <summary>Which export of an archive it is from. Each is judged as a file of its own.</summary>
    public int Member { get; set; }

    /// <summary>Words a row's <see cref="EventColumns.Position"/> for a reject.</summary>
    public Func<long, string> DescribePosition { get; set; } = line => FormattableString.Invariant($"line {line}");

    public int Count => batches.Sum(batch => batch.Count) + Rejects.Count + (Deferred?.Count ?? 0);

    public ColumnBatch For(EventSchema kind, int capacity = 16)
    {
        foreach (var batch in batches)
        {
            if (batch.Schema == kind)
            {
                return batch;
            }
        }

        batches.Add(new ColumnBatch(kind, capacity));
        return batches[^1];
    }
}
