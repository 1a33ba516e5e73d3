namespace LiveInsight.Pipeline;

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

    public static readonly Column Replaced = List.Whole("replaced");

    /// <summary>More of the delivery's file was still to come.</summary>
    public static readonly Column IsUnfinished = List.Whole("is_unfinished");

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
        entries[Replaced, row] = counts.Replaced;
        return row;
    }
}
