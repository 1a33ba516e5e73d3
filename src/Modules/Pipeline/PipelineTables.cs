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
        Indexes =
        [
            "ledger (delivery)", "ledger (revision)", "rejects (reject)", "rejects (delivery)", "positions (source_key)",
            "repeats (delivery, group_key)",
        ],
    });
}

/// <summary>The keys of a duplicate and the delivery that brought it, which inherits the event if its first delivery is undone.</summary>
internal static class Repeat
{
    public static readonly TableSchema Schema = new("repeats", EventColumns.Extend().All);
}
