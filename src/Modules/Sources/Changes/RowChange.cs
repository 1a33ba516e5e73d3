namespace LiveInsight.Sources;

internal enum ChangeKind
{
    /// <summary>The row as it now is: an update, a snapshot's reading, or a message that does not say which.</summary>
    Upsert,

    /// <summary>A new row, even if an earlier one had its key.</summary>
    Insert,
    Delete,

    /// <summary>A delete whose row comes again under another key, so never a purge.</summary>
    MoveAway,

    /// <summary>A delete that is known to be housekeeping, whatever the row's age.</summary>
    Purge,
}

/// <summary>A table of somebody's database, as a topic or an SQL source brings it.</summary>
/// <param name="Id">Unique: the topic, or the SQL source.</param>
/// <param name="Database">The same for tables that may refer to one another.</param>
/// <param name="Name">Its name there.</param>
internal sealed record TableRef(string Id, string Database, string Name, ReadOptions Options)
{
    public long Key { get; } = KeyHash.Of(Id);

    public long KeyOf(RowCells key) => key.Keys.Order(StringComparer.OrdinalIgnoreCase)
        .Aggregate(Key, (hash, column) => KeyHash.Of(key.Text(column), hash));
}

/// <summary>Where a change stands in its database's log. Each part is empty if the source does not tell it.</summary>
/// <param name="Time">Microseconds since 1970.</param>
/// <param name="Position">Sorts as text.</param>
internal readonly record struct ChangeOrder(long Time, string Position)
{
    public static readonly ChangeOrder Unknown = new(0, "");

    /// <summary>
    /// Neither part orders changes alone: an update can commit after a snapshot from an earlier position, and a
    /// snapshot's clock can be ahead. But a change that is sent again is behind in both.
    /// </summary>
    public bool IsBehind(ChangeOrder other)
    {
        var byTime = Time == 0 || other.Time == 0 ? 0 : Time.CompareTo(other.Time);
        var byPosition =
            Position.Length == 0 || other.Position.Length == 0 ? 0 : string.CompareOrdinal(Position, other.Position);
        return byTime <= 0 && byPosition <= 0 && (byTime < 0 || byPosition < 0);
    }
}

/// <param name="RowKey">From <see cref="TableRef.KeyOf"/>.</param>
internal sealed record RowChange(TableRef Table, long RowKey, ChangeKind Kind, MessagePlace Place)
{
    /// <summary>The row and the names of its key's columns; null for a delete.</summary>
    public (RowCells Cells, IReadOnlyList<string> Key)? Row { get; init; }

    public ChangeOrder Order { get; init; } = ChangeOrder.Unknown;

    /// <summary>Columns whose value was not sent because it has not changed.</summary>
    public IReadOnlyList<string> Unchanged { get; init; } = [];
}
