using static System.FormattableString;

namespace LiveInsight.Views;

/// <summary>
/// Answers a query that no stored view covers, in SQL on history.
/// Users' text never enters the SQL: names become their keys, and times become numbers.
/// </summary>
/// <param name="dimensions">Those of the result.</param>
internal sealed class HistorySql(Facts facts, Query query, IReadOnlyList<string> dimensions, IStoreReader store)
{
    // A time and its offset travel through min() as one number.
    private const long OffsetSpan = 200_000;

    private readonly Column[] names = [.. facts.Dimensions.Where(column => dimensions.Contains(column.Name))];

    public List<FactRow> Run(bool countsGroups)
    {
        var keys = string.Concat(names.Select(column => $"{column}, "));
        var source = $"FROM {facts.Table.Table} WHERE {query.Days().Sql} AND {NameFilters()}";
        var seconds = store.Divide("occurred_at", EventTime.MicrosPerSecond);
        var sums = Enumerable.Range(0, ViewCell.MostSums).Select(sum => $"{facts.Sums.ElementAtOrDefault(sum)?.Name ?? "0"} AS s{sum + 1}");
        var rows = $"""
            SELECT {seconds} + utc_offset AS local_start, utc_offset, time_zone, {keys} {string.Join(", ", sums)}, 1 AS row_count,
                0 AS group_count, 0 AS flagged_count, {facts.Maximum?.Name ?? "CAST(NULL AS BIGINT)"} AS maximum, revision {source}
            """;
        var offset = Invariant($"(earliest % {OffsetSpan} - {OffsetSpan / 2})");
        return AddUp(!countsGroups ? rows : Invariant($"""
            {rows} UNION ALL
            SELECT {store.Divide("earliest", OffsetSpan)} + {offset}, {offset}, zone_key, {keys} 0, 0, 0, 0, 0, 1, flagged, NULL, 0
            FROM (
                SELECT {keys} min({seconds} * {OffsetSpan} + utc_offset + {OffsetSpan / 2}) AS earliest, min(time_zone) AS zone_key,
                    max({facts.Flag?.Name ?? "0"}) AS flagged
                {source} GROUP BY {keys} {Groups.Sql}) AS firsts
            """));
    }

    private List<FactRow> AddUp(string deltas)
    {
        var start = WindowStart();
        var (window, clock) = query.Window switch
        {
            null => ("0", "0"),
            { IsCalendar: true } => (start, "min(time_zone)"),
            _ => ($"{start} - utc_offset", "max(utc_offset)"),
        };
        var keys = dimensions.Select(name => TimeDimension.Find(name) is { } time ? TimeSql(time) : name).ToList();
        var grouping = Enumerable.Range(11, keys.Count).Concat(query.Window is null ? [] : [1]).ToList();
        var rows = store.Query(
            Invariant($"""
                SELECT {window}, {clock}, sum(s1), sum(s2), sum(s3), sum(s4),
                    sum(row_count), sum(group_count), sum(flagged_count), max(maximum)
                    {string.Concat(keys.Select(key => $", {key}"))}, max(revision)
                FROM ({deltas}) AS deltas WHERE {string.Join(" AND ", TimeFilters().DefaultIfEmpty("TRUE"))}
                {(grouping.Count > 0 ? $"GROUP BY {string.Join(", ", grouping)}" : "")}
                {(query.MaxRows is { } most ? Invariant($"LIMIT {most + 1L}") : "")}
                """),
            row => new FactRow(
                row.Whole(0) + (query.Window is { IsCalendar: false } ? row.Whole(1) : 0),
                row.Whole(1),
                [.. Enumerable.Range(10, keys.Count).Select(row.Whole)],
                new Totals(
                    [row.Sum(2), row.Sum(3), row.Sum(4), row.Sum(5)], row.Whole(6), row.Whole(7), row.Whole(8),
                    row.IsNull(9) ? null : row.Whole(9)),
                row.Whole(10 + keys.Count)));
        query.CheckSize(rows.Count);
        return rows;
    }

    private string WindowStart()
    {
        if (query.Window == Window.Month)
        {
            var date = $"DATE '1970-01-01' + CAST({store.Divide("local_start", EventTime.SecondsPerDay)} AS INTEGER)";
            var month = $"CAST(date_trunc('month', CAST({date} AS TIMESTAMP)) AS DATE)";
            return Invariant($"CAST({month} - DATE '1970-01-01' AS BIGINT) * {EventTime.SecondsPerDay}");
        }

        var phase = query.Window == Window.Week ? Window.SecondsFromMondayToEpoch : 0;
        return Invariant($"local_start - (local_start + {phase}) % {query.Window?.Seconds}");
    }

    private string TimeSql(TimeDimension dimension) =>
        dimension.Sql(store.Divide("local_start", 3600), store.Divide("local_start", EventTime.SecondsPerDay));

    private IEnumerable<string> TimeFilters()
    {
        static string Clock(TimeBound bound) => bound.IsWallClock ? "local_start" : "local_start - utc_offset";

        if (query.From is { } from)
        {
            yield return Invariant($"{Clock(from)} >= {from.Seconds(isEnd: false)}");
        }

        if (query.To is { } to)
        {
            yield return Invariant($"{Clock(to)} < {to.Seconds(isEnd: true)}");
        }

        foreach (var filter in query.Where)
        {
            if (TimeDimension.Find(filter.Dimension) is { } dimension)
            {
                yield return $"{TimeSql(dimension)} IN ({string.Join(", ", filter.Values.Select(dimension.NumberOf).DefaultIfEmpty(-1))})";
            }
        }
    }

    private string NameFilters() => string.Join(" AND ", query.Where
        .Select(filter => (Column: facts.Dimensions.FirstOrDefault(column => column.Name == filter.Dimension), filter.Values))
        .Where(filter => filter.Column is not null)
        .Select(filter => filter.Values.Count == 0
            ? "FALSE"
            : $"{filter.Column} IN ({string.Join(", ", filter.Values.Select(value => Invariant($"{NameKey.Of(filter.Column!, value)}")))})")
        .DefaultIfEmpty("TRUE"));
}
