using static System.FormattableString;

namespace LiveInsight.Views;

/// <summary>
/// Answers a query that no stored view covers, in SQL on history.
/// Users' text never enters the SQL: names become their keys, and times become numbers.
/// </summary>
internal sealed class HistorySql(FactRead read, IStoreReader store)
{
    // A time and its offset travel through min() as one number.
    private const long OffsetSpan = 200_000;

    // The places of the answer's columns. The sums follow, and then the dimensions.
    private const int WindowPart = 0, ClockPart = 1, RowsPart = 2, GroupsPart = 3, FirstFlag = 4;
    private const int MaximumPart = 6, RevisionPart = 7, FirstSum = 8;

    private readonly Facts facts = read.Facts;
    private readonly Query query = read.Query;
    private readonly string businessStart = Invariant($"(local_start - {read.DayStart})");

    public List<FactRow> Run(bool countsGroups)
    {
        var keys = string.Concat(facts.Dimensions
            .Where(column => read.Dimensions.Contains(column.PublicName))
            .Select(column => $"{column}, "));
        var source = $"FROM {facts.Table.Table} WHERE {query.Days(read.DayStart).Sql} AND {NameFilters()}";
        var seconds = store.Divide("occurred_at", EventTime.MicrosPerSecond);
        var rows = $"""
            SELECT {seconds} + utc_offset AS local_start, utc_offset, time_zone, {keys}
                   {EachSum((term, name) => $"{term.Sql} AS {name}")} 1 AS row_count, 0 AS group_count, 0 AS f1, 0 AS f2,
                   {facts.Maximum?.Sql ?? "CAST(NULL AS BIGINT)"} AS maximum, revision
            {source}
            """;
        var offset = Invariant($"(earliest % {OffsetSpan} - {OffsetSpan / 2})");
        return AddUp(!countsGroups ? rows : Invariant($"""
            {rows}
            UNION ALL
            SELECT {store.Divide("earliest", OffsetSpan)} + {offset}, {offset}, zone_key, {keys}
                   {EachSum((_, _) => "0")} 0, 1, f1, f2, NULL, 0
            FROM (
                SELECT {keys} min({seconds} * {OffsetSpan} + utc_offset + {OffsetSpan / 2}) AS earliest,
                       min(time_zone) AS zone_key, max({FlagSql(0)}) AS f1, max({FlagSql(1)}) AS f2
                {source}
                GROUP BY {keys} {Groups.Sql}) AS firsts
            """));
    }

    private string EachSum(Func<Term, string, string> sql) =>
        string.Concat(read.Sums.Select((term, index) => $"{sql(term, Invariant($"s{index}"))}, "));

    private string FlagSql(int flag) => facts.Flags.ElementAtOrDefault(flag)?.Sql ?? "0";

    private List<FactRow> AddUp(string deltas)
    {
        var (window, clock) = query.Window switch
        {
            null => ("0", "0"),
            { IsCalendar: true } => (CalendarStart(query.Window), "min(time_zone)"),
            _ => (Invariant($"local_start - local_start % {query.Window.Seconds} - utc_offset"), "max(utc_offset)"),
        };
        var keys = read.Dimensions.Select(
            name => TimeDimension.Find(name) is { } time ? TimeSql(time) : ColumnOf(name)!.Name).ToList();
        var firstKey = FirstSum + read.Sums.Length;
        var grouping =
            Enumerable.Range(firstKey + 1, keys.Count).Concat(query.Window is null ? [] : [WindowPart + 1]).ToList();
        var rows = store.Query(
            Invariant($"""
                SELECT {window}, {clock}, sum(row_count), sum(group_count), sum(f1), sum(f2), max(maximum), max(revision),
                       {EachSum((_, name) => $"sum({name})")} {string.Join(", ", keys.Append("0"))}
                FROM ({deltas}) AS deltas
                WHERE {string.Join(" AND ", TimeFilters().DefaultIfEmpty("TRUE"))}
                {(grouping.Count > 0 ? $"GROUP BY {string.Join(", ", grouping)}" : "")}
                {(query.MaxRows is { } most ? Invariant($"LIMIT {most + 1L}") : "")}
                """),
            row => new FactRow(
                row.Whole(WindowPart) + (query.Window is { IsCalendar: false } ? row.Whole(ClockPart) : 0),
                row.Whole(ClockPart),
                [.. Enumerable.Range(firstKey, keys.Count).Select(row.Whole)],
                new Totals(
                    read.Sums,
                    [.. Enumerable.Range(FirstSum, read.Sums.Length).Select(row.Sum)],
                    row.Whole(RowsPart),
                    row.Whole(GroupsPart),
                    [row.Whole(FirstFlag), row.Whole(FirstFlag + 1)],
                    row.IsNull(MaximumPart) ? null : row.Whole(MaximumPart)),
                row.Whole(RevisionPart)));
        query.CheckSize(rows.Count);
        return rows;
    }

    private string CalendarStart(Window window)
    {
        if (window.Seconds <= Window.Week.Seconds)
        {
            var phase = window.Seconds - (window.Start(window.Seconds) % window.Seconds);
            return Invariant($"{businessStart} - ({businessStart} + {phase}) % {window.Seconds}");
        }

        // Longer windows differ in length, so their starts are listed.
        var (first, last) = store.Query(
            $"SELECT min(local_day), max(local_day) FROM {facts.Table.Table} WHERE {query.Days(read.DayStart).Sql}",
            row => (row.Whole(0) * EventTime.SecondsPerDay, row.Whole(1) * EventTime.SecondsPerDay))[0];
        var cases = new List<string>();
        for (var start = window.Start(first); start <= last; start = window.Next(start))
        {
            cases.Add(Invariant($"WHEN {businessStart} < {window.Next(start)} THEN {start}"));
        }

        return $"CASE {string.Join(' ', cases)} END";
    }

    private Column? ColumnOf(string dimension) =>
        facts.Dimensions.FirstOrDefault(column => column.PublicName == dimension);

    private string TimeSql(TimeDimension dimension) =>
        dimension.Sql(store.Divide("local_start", 3600), store.Divide(businessStart, EventTime.SecondsPerDay));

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
        .Select(filter => (Column: ColumnOf(filter.Dimension), filter.Values))
        .Where(filter => filter.Column is not null)
        .Select(filter => filter.Values.Count == 0
            ? "FALSE"
            : $"{filter.Column} IN "
                + $"({string.Join(", ", filter.Values.Select(value => Invariant($"{NameKey.Of(filter.Column!, value)}")))})")
        .Concat(query.StoreEnds.Select(IsBefore))
        .DefaultIfEmpty("TRUE"));

    private static string IsBefore(StoreEnd end) => Invariant($"""
        ({SaleLine.Store} <> {NameKey.Of(SaleLine.Store, end.Store)}
            OR occurred_at + utc_offset * {EventTime.MicrosPerSecond} < {EventTime.Micros(end.End)})
        """);
}
