namespace LiveInsight.Pipeline;

internal sealed class Deliveries(IStore store, Undoer undoer, Restater restater, IReferenceData reference) : IDeliveries
{
    private volatile LedgerSoFar tally = new(0, default);

    /// <summary>Ledger rows never change, so only those since the last call are added up.</summary>
    public Ledger Overall() => store.Read(reader =>
    {
        var known = tally;
        var (revision, added) = reader.Query(
            "SELECT max(revision), sum(accepted), sum(duplicates), sum(rejected), "
            + "sum(replaced) FROM ledger WHERE revision > $1",
            row => (row.Whole(0), Ledger.Of(row.Whole(1), row.Whole(2), row.Whole(3)) with { Replaced = row.Whole(4) }),
            known.Revision)[0];
        return (tally = new LedgerSoFar(Math.Max(revision, known.Revision), known.Ledger + added)).Ledger;
    });

    public ResultTable List(int limit) => new(
        ["id", "channel", "source", "loaded_at", "received", "accepted", "duplicates", "rejected", "state", "replaced"],
        store.Read(reader => reader.Query<object?[]>(
            """
            SELECT delivery, max(channel), max(source), min(committed_at),
                sum(accepted * (1 - is_undo)), sum(duplicates * (1 - is_undo)), sum(rejected * (1 - is_undo)),
                max(revision * is_undo), max(revision), sum(replaced * (1 - is_undo)), max(revision * is_unfinished)
            FROM ledger WHERE delivery IN (SELECT DISTINCT delivery FROM ledger ORDER BY 1 DESC LIMIT $1) GROUP BY 1 ORDER BY 1 DESC
            """,
            row =>
            [
                row.Whole(0), row.Text(1), row.Text(2), ToSecond(row.Whole(3)),
                row.Whole(4) + row.Whole(5) + row.Whole(6),
                row.Whole(4), row.Whole(5), row.Whole(6),
                StateOf(last: row.Whole(8), lastUndo: row.Whole(7), lastUnfinished: row.Whole(10)),
                row.Whole(9),
            ],
            (long)limit)));

    public ResultTable Rejects(int limit, long? delivery = null) => new(
        ["delivery", "source", "position", "reason", "record", "received_at"],
        store.Read(reader => reader.Query<object?[]>(
            """
            SELECT delivery, source, place, reason, content, received_at FROM rejects
            WHERE delivery BETWEEN $1 AND $2 ORDER BY delivery DESC, reject LIMIT $3
            """,
            row => [row.Whole(0), row.Text(1), row.Text(2), row.Text(3), row.Text(4), ToSecond(row.Whole(5))],
            delivery ?? 0, delivery ?? long.MaxValue, (long)limit)));

    public void SetZone(Delivery source, Zone? zone)
    {
        var (state, id) = ($"pipeline.zone.{source.Channel}.{source.Source}", zone?.Id ?? "");
        if ((store.Read(reader => reader.GetState(state)) ?? "") == id)
        {
            return;
        }

        store.Write(writer =>
        {
            var deliveries = writer.Query(
                "SELECT DISTINCT delivery FROM ledger WHERE channel = $1 AND source = $2",
                row => row.Whole(0), source.Channel, source.Source);
            restater.SourceZoneChanged(writer, reference.AsOf(writer), [.. deliveries], zone);
            writer.SetState(state, id);
        });
    }

    public UndoResult Undo(long delivery) => store.Write(writer => undoer.Undo(writer, delivery));

    public StoredPosition? PositionOf(string source) =>
        store.Read(reader => PositionEntry.Read(reader, [source])).GetValueOrDefault(source);

    public IReadOnlyDictionary<string, StoredPosition> Positions(string prefix) => store.Read(reader => reader.Query(
        "SELECT source, mark, delivery FROM positions WHERE starts_with(source, $1)",
        row => (row.Text(0)!, new StoredPosition(row.Text(1)!, row.Whole(2))),
        prefix).ToDictionary());

    public void ForgetPositions(string prefix, string before) =>
        store.Write(writer =>
            writer.Execute("DELETE FROM positions WHERE starts_with(source, $1) AND mark < $2", prefix, before));

    /// <summary>From the revisions of a delivery's commits; 0 where it has none of that kind.</summary>
    private static string StateOf(long last, long lastUndo, long lastUnfinished)
    {
        if (lastUndo > 0)
        {
            return lastUndo == last ? "undone" : "partly undone";
        }

        return lastUnfinished == last ? "unfinished" : "loaded";
    }

    private static DateTimeOffset ToSecond(long micros) => EventTime.At(micros - (micros % EventTime.MicrosPerSecond));

    private sealed record LedgerSoFar(long Revision, Ledger Ledger);
}
