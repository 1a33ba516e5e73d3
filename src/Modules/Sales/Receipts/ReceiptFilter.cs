using System.Globalization;
using static System.FormattableString;
using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Sales;

/// <summary>Names one transaction in an address: its business day, its group and, for a line with no id, which twin.</summary>
internal readonly record struct ReceiptKey(long Day, long Group, long Twin)
{
    public static ReceiptKey Of(ColumnBatch lines, int row) => new(
        lines[EventColumns.Day, row],
        lines[EventColumns.GroupKey, row],
        lines[EventColumns.GroupKey, row] == lines[EventColumns.ContentKey, row] ? lines[EventColumns.Occurrence, row] : 0);

    public static ReceiptKey Parse(string text)
    {
        var parts = text.Split('-')
            .Select(part => long.TryParse(part, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var value) ? value : (long?)null);
        return parts.ToList() is [{ } day, { } group, { } twin]
            ? new ReceiptKey(day, group, twin)
            : throw new NotFoundException($"'{text}' names no receipt. Take it from the column 'receipt' of a search.");
    }

    public override string ToString() => Invariant($"{Day:x}-{Group:x}-{Twin:x}");
}

/// <summary>A search as SQL on a table of sale lines. Users' text enters only as parameters and name keys.</summary>
internal sealed class ReceiptFilter(ReceiptSearch search, ISaleModel model, BusinessCalendar calendar, IStoreReader store)
{
    private const string LocalMicros = "(occurred_at + utc_offset * 1000000)";

    private static readonly Dictionary<string, int[]> SlotHours = new(StringComparer.OrdinalIgnoreCase)
    {
        ["Morning"] = [.. Enumerable.Range(6, 6)],
        ["Afternoon"] = [.. Enumerable.Range(12, 5)],
        ["Evening"] = [.. Enumerable.Range(17, 4)],
        ["Night"] = [21, 22, 23, .. Enumerable.Range(0, 6)],
    };

    /// <summary>The transactions of a table that pass, the newest first.</summary>
    /// <param name="condition">A further one, on the table's own columns.</param>
    public List<ReceiptKey> Find(string table, string condition, int most)
    {
        var parameters = new List<object?>();
        string Parameter(string text)
        {
            parameters.Add(text);
            return Invariant($"lower(${parameters.Count})");
        }

        var ofLine = search.Scope.Where.Select(Passes).ToList();
        var ofTable = Days().Append(condition).Concat(search.Scope.Where.Where(filter => filter.Dimension == Store.Name).Select(Passes)).ToList();
        if (search.Id is { } id)
        {
            ofTable.Add($"lower(transaction) = {Parameter(NameKey.Tidy(id).ToString())}");
        }

        if (search.Text is { } text)
        {
            var wanted = Parameter(text);
            var items = $"(SELECT {NamesTable.Key} FROM {NamesTable.Schema.Table} WHERE strpos(lower({NamesTable.Text}), {wanted}) > 0)";
            ofLine.Add($"(lower(transaction) = {wanted} OR product IN {items} OR sku IN {items})");
        }

        ofLine.Add(search.Only switch { "refunds" => "(amount < 0 OR is_return = 1)", "discounts" => "discount > 0", _ => "TRUE" });
        string[] ofReceipt = [$"max(CASE WHEN {string.Join(" AND ", ofLine)} THEN 1 ELSE 0 END) = 1", .. Times(), .. Totals()];
        return store.Query(
            Invariant($"""
                SELECT local_day, {Groups.Sql}, min(occurred_at) FROM {table}
                WHERE {string.Join(" AND ", ofTable)}
                GROUP BY 1, 2, 3
                HAVING {string.Join(" AND ", ofReceipt)}
                ORDER BY 4 DESC, 2, 3 LIMIT {most}
                """),
            row => new ReceiptKey(row.Whole(0), row.Whole(1), row.Whole(2)),
            [.. parameters]);
    }

    private static string IsIn(string value, IEnumerable<long> wanted) =>
        string.Join(", ", wanted.Select(key => Invariant($"{key}"))) is { Length: > 0 } list ? $"{value} IN ({list})" : "FALSE";

    private static IEnumerable<long> HoursOf(string label) =>
        SlotHours.TryGetValue(label.Trim(), out var hours) ? hours.Select(hour => (long)hour)
        : byte.TryParse(label, NumberStyles.Integer, CultureInfo.InvariantCulture, out var hour) ? [hour]
        : [];

    // 1 January 1970 was a Thursday.
    private static IEnumerable<long> WeekdayOf(string label) =>
        Enum.TryParse<DayOfWeek>(label, ignoreCase: true, out var weekday) ? [(weekday - DayOfWeek.Thursday + 7) % 7] : [];

    private string Passes(Filter filter)
    {
        if (filter.Dimension is "hour" or "time_slot")
        {
            return IsIn($"{store.Divide(LocalMicros, 3600 * EventTime.MicrosPerSecond)} % 24", filter.Values.SelectMany(HoursOf));
        }

        if (filter.Dimension == "weekday")
        {
            return IsIn("local_day % 7", filter.Values.SelectMany(WeekdayOf));
        }

        var dimensions = model.All.Where(field => field.Role == FieldRole.Dimension).Select(field => field.Column).ToList();
        var column = dimensions.Find(each => each.PublicName == filter.Dimension)
            ?? throw new UsageException(Nearest.Unknown("dimension", filter.Dimension, dimensions.Select(each => each.PublicName)));
        return IsIn(column.Name, filter.Values.Select(value => NameKey.Of(column, value)));
    }

    /// <summary>No clock is a whole day from UTC, or from the business day.</summary>
    private IEnumerable<string> Days()
    {
        if (search.Key is { } text && ReceiptKey.Parse(text) is var key)
        {
            yield return Invariant($"local_day = {key.Day} AND group_key = {key.Group} AND (group_key <> content_key OR occurrence = {key.Twin})");
        }

        yield return new DayRange(
            search.Scope.From is { } from ? (from.Micros / EventTime.MicrosPerDay) - (from.IsDate ? 0 : 2) : DayRange.All.First,
            search.Scope.To is { } to ? (to.Micros / EventTime.MicrosPerDay) + (to.IsDate ? 0 : 1) : DayRange.All.Last).Sql;
    }

    /// <summary>A transaction is where its first line is.</summary>
    private IEnumerable<string> Times()
    {
        foreach (var (edge, sign) in new[] { (search.Scope.From, ">="), (search.Scope.To, "<") })
        {
            if (edge is { } bound)
            {
                var micros = bound.Micros + (bound.IsDate ? calendar.DayStart * EventTime.MicrosPerSecond : 0);
                yield return Invariant($"min({(bound.IsWallClock ? LocalMicros : "occurred_at")}) {sign} {micros}");
            }
        }
    }

    private IEnumerable<string> Totals()
    {
        if (search.Least is { } least)
        {
            yield return Invariant($"sum(amount) >= {Exact.From(least)}");
        }

        if (search.Most is { } most)
        {
            yield return Invariant($"sum(amount) <= {Exact.From(most)}");
        }
    }
}
