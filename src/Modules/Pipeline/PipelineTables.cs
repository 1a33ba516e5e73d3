namespace LiveInsight.Pipeline;

internal static class PipelineTables
{
    public static readonly Migrations Migrations = new("pipeline", new Migration($"""
        CREATE TABLE ledger (
            delivery BIGINT, revision BIGINT, committed_at BIGINT, channel TEXT, source TEXT,
            accepted BIGINT, duplicates BIGINT, rejected BIGINT, is_undo BIGINT);
        CREATE TABLE rejects (reject BIGINT, delivery BIGINT, received_at BIGINT, source TEXT, place TEXT, reason TEXT, content TEXT);
        CREATE TABLE positions (source_key BIGINT, source TEXT, mark TEXT, delivery BIGINT);
        CREATE TABLE repeats ({Migration.EventColumnsSql})
        """)
    {
        Indexes = ["ledger (delivery)", "ledger (revision)", "rejects (reject)", "rejects (delivery)", "positions (source_key)",
            "repeats (delivery, group_key)"],
    });
}

/// <summary>One commit's share of a delivery. Rows are only added: an undo is a row of negative counts.</summary>
internal static class LedgerEntry
{
    private static readonly ColumnList List = new();

    public static readonly Column Delivery = List.Whole("delivery");
    public static readonly Column Revision = List.Whole("revision");
    public static readonly Column CommittedAt = List.Whole("committed_at");
    public static readonly Column Channel = List.Text("channel");
    public static readonly Column Source = List.Text("source");
    public static readonly Column Accepted = List.Whole("accepted");
    public static readonly Column Duplicates = List.Whole("duplicates");
    public static readonly Column Rejected = List.Whole("rejected");
    public static readonly Column IsUndo = List.Whole("is_undo");

    public static readonly TableSchema Schema = new("ledger", List.All);

    public static int Add(ColumnBatch entries, IStoreWriter store, long delivery, DateTimeOffset time, Ledger counts)
    {
        var row = entries.AddRows();
        entries[Delivery, row] = delivery;
        entries[Revision, row] = store.Announce(Topics.Ledger);
        entries[CommittedAt, row] = EventTime.Micros(time);
        entries[Accepted, row] = counts.Accepted;
        entries[Duplicates, row] = counts.Duplicates;
        entries[Rejected, row] = counts.Rejected;
        return row;
    }
}

/// <summary>Where a source stands. A batch can move hundreds, so they are read and written in bulk, by a hash of the name.</summary>
internal static class PositionEntry
{
    private static readonly ColumnList List = new();
    private static readonly Column Key = List.Whole("source_key");
    private static readonly Column Source = List.Text("source");
    private static readonly Column Mark = List.Text("mark");
    private static readonly Column Delivery = List.Whole("delivery");
    private static readonly TableSchema Schema = new("positions", List.All);

    public static Dictionary<string, StoredPosition> Read(IStoreReader store, IEnumerable<string> sources)
    {
        var wanted = sources.Distinct().ToDictionary(source => KeyHash.Of(source));
        var rows = wanted.Count == 0
            ? new ColumnBatch(Schema)
            : store.Load(Schema, store.IsIn(Key, [.. wanted.Keys]), [Key, Mark, Delivery]);
        return Enumerable.Range(0, rows.Count)
            .ToDictionary(row => wanted[rows[Key, row]], row => new StoredPosition(rows.GetText(Mark, row)!, rows[Delivery, row]));
    }

    /// <param name="stored">The sources that have a row already.</param>
    public static void Write(IStoreWriter store, Dictionary<string, StoredPosition> positions, IEnumerable<string> stored)
    {
        if (stored.Where(positions.ContainsKey).Select(source => KeyHash.Of(source)).ToArray() is { Length: > 0 } replaced)
        {
            store.Execute($"DELETE FROM positions WHERE {store.IsIn(Key, replaced)}");
        }

        var rows = new ColumnBatch(Schema, positions.Count);
        foreach (var (source, position) in positions)
        {
            var row = rows.AddRows();
            (rows[Key, row], rows[Delivery, row]) = (KeyHash.Of(source), position.Delivery);
            (rows.Texts(Source)[row], rows.Texts(Mark)[row]) = (source, position.Position);
        }

        store.Append(rows);
    }
}

internal static class RejectEntry
{
    private static readonly ColumnList List = new();

    public static readonly Column Number = List.Whole("reject");
    public static readonly Column Delivery = List.Whole("delivery");
    public static readonly Column ReceivedAt = List.Whole("received_at");
    public static readonly Column Source = List.Text("source");
    public static readonly Column Place = List.Text("place");
    public static readonly Column Reason = List.Text("reason");
    public static readonly Column Content = List.Text("content");

    public static readonly TableSchema Schema = new("rejects", List.All);
}

/// <summary>The keys of a duplicate and the delivery that brought it, which inherits the event if its first delivery is undone.</summary>
internal static class Repeat
{
    public static readonly TableSchema Schema = new("repeats", EventColumns.Extend().All);
}
