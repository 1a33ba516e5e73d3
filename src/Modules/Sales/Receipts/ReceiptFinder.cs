using static System.FormattableString;
using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Sales;

/// <summary>
/// Runs a search: on current lines in SQL, which users' text enters only as parameters and name keys,
/// and on voided ones in memory. A transaction is where its first line is.
/// </summary>
internal sealed class ReceiptFinder(
    ReceiptSearch search, ISaleModel model, BusinessCalendar calendar, IStoreReader store)
{
    private readonly Query scope = search.Scope;
    private readonly List<LineFilter> filters =
        [.. search.Scope.Where.Select(each => LineFilter.Of(each, model, store))];
    private readonly ReceiptKey? key = search.Key is null ? null : ReceiptKey.Parse(search.Key);
    private readonly string? id = search.Id is null ? null : NameKey.Tidy(search.Id).ToString();

    /// <summary>No clock is a whole day from UTC, or from the business day.</summary>
    private DayRange Days => key is { Day: var day }
        ? new DayRange(day, day)
        : new DayRange(
            scope.From is { } from
                ? (from.Micros / EventTime.MicrosPerDay) - (from.IsDate ? 0 : 2)
                : DayRange.All.First,
            scope.To is { } to ? (to.Micros / EventTime.MicrosPerDay) + (to.IsDate ? 0 : 1) : DayRange.All.Last);

    /// <summary>The newest first.</summary>
    public List<ReceiptKey> Current() =>
        id is not null && Search(matchesCase: true) is { Count: > 0 } asTyped ? asTyped : Search(matchesCase: false);

    /// <param name="matchesCase">For a number as it was typed, the store can skip most of history.</param>
    private List<ReceiptKey> Search(bool matchesCase)
    {
        var parameters = new List<object?>();
        string Parameter(string text)
        {
            parameters.Add(text);
            return Invariant($"${parameters.Count}");
        }

        string Lowered(string text) => $"lower({Parameter(text)})";

        List<string> ofRows = [Days.Sql, .. filters.Where(each => each.Value == Store.Name).Select(each => each.Sql)];
        List<string> ofSomeLine = [KindSql(), .. filters.Select(filter => filter.Sql)];
        if (key is var (_, group, twin))
        {
            ofRows.Add(Invariant($"group_key = {group} AND (group_key <> content_key OR occurrence = {twin})"));
        }

        if (id is not null)
        {
            ofRows.Add(matchesCase ? $"transaction = {Parameter(id)}" : $"lower(transaction) = {Lowered(id)}");
        }

        if (search.Text is not null)
        {
            var text = Lowered(search.Text);
            var items = NamesTable.KeysContainingSql(text);
            ofSomeLine.Add($"(lower(transaction) = {text} OR product IN {items} OR sku IN {items})");
        }

        return store.Query(
            Invariant($"""
                SELECT local_day, {Groups.Sql}, min(occurred_at) FROM sale_lines
                WHERE {string.Join(" AND ", ofRows)}
                GROUP BY 1, 2, 3
                HAVING max(CASE WHEN {string.Join(" AND ", ofSomeLine)} THEN 1 ELSE 0 END) = 1
                    {string.Concat(Limits().Select(limit => $" AND {limit}"))}
                ORDER BY 4 DESC, 2, 3 LIMIT {scope.Top ?? int.MaxValue}
                """),
            row => new ReceiptKey(row.Whole(0), row.Whole(1), row.Whole(2)),
            [.. parameters]);
    }

    /// <summary>The last lines that each had, the newest first.</summary>
    public List<ReceiptLines> Voided(ISaleVersions versions)
    {
        var lines = versions.Voided(store, Days);
        bool Holds(string? name) => name?.Contains(search.Text!, StringComparison.OrdinalIgnoreCase) == true;
        bool IsNumber(int row, string number) =>
            number.Equals(lines.GetText(Transaction, row), StringComparison.OrdinalIgnoreCase);
        bool Passes(int row) =>
            (key is null || key == ReceiptKey.Of(lines, row))
            && (id is null || IsNumber(row, id))
            && (search.Text is null || IsNumber(row, search.Text) || Holds(lines.GetName(Product, row))
            || Holds(lines.GetName(Sku, row)))
            && filters.TrueForAll(filter => filter.Passes(lines, row));

        return
        [
            .. Enumerable.Range(0, lines.Count).GroupBy(row => ReceiptKey.Of(lines, row))
                .Where(rows => rows.Any(Passes))
                .Select(rows => new ReceiptLines(lines, [.. rows], isVoid: true))
                .Where(IsWithinLimits)
                .OrderByDescending(receipt => receipt.Time)
                .Take(scope.Top ?? int.MaxValue),
        ];
    }

    private string KindSql() => search.Only switch
    {
        "refunds" => "(amount < 0 OR is_return = 1)",
        "discounts" => "discount > 0",
        "voids" => "FALSE",
        _ => "TRUE",
    };

    private long MicrosOf(TimeBound bound) =>
        bound.Micros + (bound.IsDate ? calendar.DayStart * EventTime.MicrosPerSecond : 0);

    private IEnumerable<string> Limits()
    {
        static string Start(TimeBound bound) => $"min({(bound.IsWallClock ? LineFilter.LocalMicros : "occurred_at")})";

        string?[] limits =
        [
            scope.From is { } from ? Invariant($"{Start(from)} >= {MicrosOf(from)}") : null,
            scope.To is { } to ? Invariant($"{Start(to)} < {MicrosOf(to)}") : null,
            search.Least is { } least ? Invariant($"sum(amount) >= {Exact.From(least)}") : null,
            search.Most is { } most ? Invariant($"sum(amount) <= {Exact.From(most)}") : null,
        ];
        return limits.OfType<string>();
    }

    private bool IsWithinLimits(ReceiptLines receipt)
    {
        long Start(TimeBound bound) =>
            EventTime.Micros(bound.IsWallClock ? receipt.Time.DateTime : receipt.Time.UtcDateTime);

        return (scope.From is not { } from || Start(from) >= MicrosOf(from))
            && (scope.To is not { } to || Start(to) < MicrosOf(to))
            && !(receipt.Total < search.Least || receipt.Total > search.Most);
    }
}
