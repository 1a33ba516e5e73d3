namespace LiveInsight.Sources;

/// <summary>The numbers are stored.</summary>
internal enum RowState
{
    Live = 0,
    Deleted = 1,

    /// <summary>Gone from the source, and still counted.</summary>
    Purged = 2,
}

/// <summary>
/// What is remembered of a source's row or order: enough to order its changes, join it, and take back what it stated.
/// </summary>
internal sealed record SourceRow(long Table, long Key)
{
    public RowState State { get; set; }

    public ChangeOrder Order { get; set; } = ChangeOrder.Unknown;

    /// <summary>When its first change was made, or else read.</summary>
    public long FirstSeen { get; set; }

    /// <summary>A hash of its own id, which other tables' rows may refer to.</summary>
    public long IdKey { get; set; }

    /// <summary>A hash of the order id or receipt number that it holds; 0 for none.</summary>
    public long ReferenceKey { get; set; }

    /// <summary>A hash of all its cells, including those that are not kept.</summary>
    public long ContentKey { get; set; }

    /// <summary>The cells that may be stored.</summary>
    public RowCells Cells { get; set; } = [];

    /// <summary>Where its sales stand in history.</summary>
    public IReadOnlyList<RowPlacement> Stated { get; set; } = [];

    /// <summary>The time of the sale that it is counted in; 0 for none.</summary>
    public long SoldAt { get; set; }

    /// <summary>It is a line whose order has not come.</summary>
    public bool IsWaiting { get; set; }
}
