using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Pipeline;

/// <summary>
/// Keeps in history only the finest report of each store and day, and the rows of the coarser ones apart. Whatever may
/// change those rows first brings them back and afterwards settles their days, in one transaction, so versions and undo
/// need not know of them.
/// </summary>
internal sealed class CoarserReports(HistoryEditor history)
{
    public static readonly TableSchema Schema = new("coarser_rows", SaleLine.Schema.Columns);

    /// <summary>Set once any row has had another grain than a line's. Until then there is nothing to settle.</summary>
    private const string InUse = "pipeline.has_coarser_reports";

    public static void NoteUse(IStoreWriter store)
    {
        if (!IsInUse(store))
        {
            store.SetCounter(InUse, 1);
        }
    }

    public static bool IsInUse(IStoreReader store) => store.Counter(InUse) is not null;

    public void BringBack(IStoreWriter store, DayRange days, RevenueChange revenue) =>
        Move(store, Schema, days, _ => true, revenue);

    /// <summary>Gives the number of these days on which some report is set apart.</summary>
    public int Settle(IStoreWriter store, DayRange days, RevenueChange revenue)
    {
        // The total of a week or a month stands on one date, and a sale on any of its days bears on it.
        var isNear = $"grain <> 0 AND {ReportDay.Around(days).Sql} AND ({days.Sql} OR {ReportDay.PeriodSql} <> 0)";
        var reports = DayTotal.Load(store, SaleLine.Schema, isNear).Concat(DayTotal.Load(store, Schema, isNear))
            .Select(total => total.Of)
            .Where(report => report.Days.First <= days.Last && report.Days.Last >= days.First).ToHashSet();
        if (reports.Count == 0)
        {
            return 0;
        }

        var span = reports.Select(report => report.Days).Aggregate((all, more) => all.Including(more));
        var (counted, apart) =
            (DayTotal.Load(store, SaleLine.Schema, span.Sql), DayTotal.Load(store, Schema, span.Sql));
        var byDay = counted.Concat(apart).ToLookup(total => total.Of.Day);
        var sharingIds = new Lazy<HashSet<long>>(() => DaysSharingIds(store, span));
        var covered = reports.GroupBy(report => report.Days)
            .SelectMany(period => Coverage.Covered(
                period, DayTotal.Within(period.Key, byDay), () => sharingIds.Value.Contains(period.Key.First)))
            .ToHashSet();
        Move(store, SaleLine.Schema, [.. counted.Select(total => total.Of).Intersect(covered)], revenue);
        Move(store, Schema, [.. apart.Select(total => total.Of).Intersect(reports.Except(covered))], revenue);
        return covered.DistinctBy(report => report.Day).Count();
    }

    private static HashSet<long> DaysSharingIds(IStoreReader store, DayRange days)
    {
        string Orders(TableSchema table) =>
            $"SELECT local_day, transaction FROM {table.Table} WHERE {days.Sql} AND grain = {(int)Grain.Order}";
        return [.. store.Query(
            $"""
            SELECT DISTINCT local_day FROM ({Orders(SaleLine.Schema)} UNION {Orders(Schema)}) AS orders
            JOIN (SELECT local_day, transaction FROM sale_lines WHERE {days.Sql} AND grain = 0) AS lines USING (local_day, transaction)
            """,
            row => row.Whole(0))];
    }

    private void Move(IStoreWriter store, TableSchema from, HashSet<ReportDay> reports, RevenueChange revenue)
    {
        if (reports.Count > 0)
        {
            var days = new DayRange(reports.Min(report => report.Day), reports.Max(report => report.Day));
            Move(store, from, days, reports.Contains, revenue);
        }
    }

    /// <summary>Moves whole transactions out of history, or back into it.</summary>
    private void Move(IStoreWriter store, TableSchema from, DayRange days, Func<ReportDay, bool> isMoved,
        RevenueChange revenue)
    {
        const string IsCoarse = "grain <> 0";
        foreach (var slice in store.Slices(from, days, IsCoarse).ToList())
        {
            var rows = store.Load(from, $"{slice} AND {IsCoarse}").Share(SaleLine.Schema);
            var all = Enumerable.Range(0, rows.Count);
            var groups = all.Where(row => isMoved(ReportDay.Of(rows, row))).Select(row => rows[GroupKey, row])
                .ToHashSet();
            int[] moved = [.. all.Where(row => groups.Contains(rows[GroupKey, row]))];
            if (moved.Length == 0)
            {
                continue;
            }

            var taken = store.WithNames(rows.Take(moved));
            revenue.Add(taken, 0, taken.Count, sign: from == Schema ? 1 : -1);
            store.Expect(Schema, Schema.Stored);
            if (from == Schema)
            {
                store.Execute($"DELETE FROM coarser_rows WHERE {slice} AND {store.IsIn(GroupKey, [.. groups])}");
                history.Replace(store, rows, before: [], after: moved);
            }
            else
            {
                store.Append(taken.Share(Schema));
                history.Replace(store, rows, before: moved, after: []);
            }
        }
    }
}
