namespace LiveInsight.Core;

/// <summary>A kind of event and its history table.</summary>
/// <param name="kind">As in <c>/api/v1/{kind}</c>; also the topic that its commits announce.</param>
/// <param name="place">The store or venue, whose time zone the event follows.</param>
internal sealed class EventSchema(string kind, string table, IReadOnlyList<Column> columns, Column place)
    : TableSchema(table, columns)
{
    public static IReadOnlyList<EventSchema> All =>
        [SaleLine.Schema, Sighting.Schema, StockMovement.Schema, DoorCount.Schema];

    public string Kind { get; } = kind;

    public Column Place { get; } = place;

    /// <summary>
    /// A group holds only identical events, so the sink looks for them no further than a batch's own times.
    /// </summary>
    public bool GroupsShareInstant { get; init; }

    /// <summary>What a source can fill, beside the time.</summary>
    public IReadOnlyList<Column> Fields { get; } = [.. columns.Where(column => column.IsField)];
}
