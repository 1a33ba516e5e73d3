using static System.FormattableString;

namespace LiveInsight.Alerts;

/// <summary>
/// Notes in the store which sales were taken out or changed, so that whichever process runs the rules reads those
/// again.
/// </summary>
internal sealed class SalesRewrites : IHistoryObserver
{
    public static readonly Migrations Migrations = new(
        "sales rules", new Migration(
            "CREATE TABLE alert_restated_days (revision BIGINT, store BIGINT, local_day BIGINT, lines BIGINT)"));

    private const string Edition = "alerts.sales_edition";

    private static readonly ColumnList List = new();
    private static readonly Column Revision = List.Whole("revision");
    private static readonly Column Store = List.Whole("store");
    private static readonly Column Day = List.Whole("local_day");
    private static readonly Column Lines = List.Whole("lines");
    private static readonly TableSchema Schema = new("alert_restated_days", List.All);

    /// <summary>Changes when history was rewritten wholesale.</summary>
    public static string? EditionOf(IStoreReader store) => store.GetState(Edition);

    /// <summary>How many lines each store has lost on each of some days, since a revision.</summary>
    public static List<(long Store, long Day, long Lines)> Since(IStoreReader store, long revision, DayRange days) =>
        store.Query(
        Invariant(
            $"SELECT store, local_day, ")
                + Invariant(
                    $"sum(lines) FROM alert_restated_days WHERE revision > {revision} AND {days.Sql} GROUP BY 1, 2"),
        row => (row.Whole(0), row.Whole(1), (long)row.Sum(2)));

    public static void Forget(IStoreWriter store, long upTo) =>
        store.Execute("DELETE FROM alert_restated_days WHERE revision <= $1", upTo);

    public void Replaced(IStoreWriter store, ColumnBatch removed, ColumnBatch added)
    {
        if (removed.Schema != SaleLine.Schema)
        {
            return;
        }

        var (rows, revision) = (new ColumnBatch(Schema), store.Announce(SaleLine.Schema.Kind));
        foreach (var (key, lines) in Enumerable.Range(0, removed.Count)
            .CountBy(line => (removed[SaleLine.Store, line], removed[EventColumns.Day, line])))
        {
            var row = rows.AddRows();
            (rows[Revision, row], rows[Lines, row]) = (revision, lines);
            (rows[Store, row], rows[Day, row]) = key;
        }

        store.Append(rows);
    }

    public void Rewritten(IStoreWriter store, EventSchema kind, DayRange days)
    {
        if (kind == SaleLine.Schema)
        {
            store.SetCounter(Edition, store.Announce(kind.Kind));
        }
    }
}
