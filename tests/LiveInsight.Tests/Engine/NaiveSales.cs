using System.Globalization;

namespace LiveInsight.Tests.Engine;

/// <summary>Works out sales results the slow and obvious way, sharing no code with the engine.</summary>
internal sealed class NaiveSales(IEnumerable<Line> all, TimeZoneInfo zone)
{
    private readonly List<(Line Line, int Number)> lines = [.. all.Select((line, number) => (line, number))];

    /// <summary>Each distinct line as often as the delivery that has most of it.</summary>
    public static IEnumerable<Line> WithoutDuplicates(IEnumerable<IEnumerable<Line>> deliveries) => deliveries
        .SelectMany(delivery => delivery.GroupBy(line => line))
        .GroupBy(copies => copies.Key)
        .SelectMany(same => Enumerable.Repeat(same.Key, same.Max(copies => copies.Count())));

    public static List<string> Describe(ResultTable table, Query query) =>
    [
        .. table.Rows.Where(row => (decimal)table.Cell(row, "lines")! > 0).Select(row => Describe(
            query.By.Append("currency").Select(name => (string?)table.Cell(row, name))
                .Prepend(ResultFormats.Text(table.Cell(row, "window_start"))),
            Measures.Select(name => (decimal)table.Cell(row, name)!))).Order(),
    ];

    private static string[] Measures => ["revenue", "units", "lines", "transactions", "returns", "max_line"];

    public List<string> Answer(Query query)
    {
        var plain = query.By.Where(name => !IsOfTime(name)).Append("currency").ToList();
        var chosen = lines.Where(item =>
            query.Where.Where(filter => !IsOfTime(filter.Dimension)).All(filter => Matches(item.Line, filter)))
            .ToList();
        var firsts = chosen
            .GroupBy(item => (TransactionOf(item), string.Join('|', plain.Select(name => ValueOf(item.Line, name)))))
            .ToDictionary(
                group => group.MinBy(item => item.Line.Time).Number, group => group.Any(item => item.Line.Amount < 0));
        return
        [
            .. chosen
                .Where(item => query.Where.All(filter => Matches(item.Line, filter)) && IsInRange(item.Line, query))
                .GroupBy(item => string.Join('|',
                    query.By.Append("currency").Select(name => ValueOf(item.Line, name))
                        .Prepend(WindowOf(item.Line, query.Window))))
                .Select(group => Describe(
                    [group.Key],
                    [
                        group.Sum(item => item.Line.Amount), group.Sum(item => item.Line.Quantity), group.Count(),
                        group.Count(item => firsts.ContainsKey(item.Number)),
                        group.Count(item => firsts.GetValueOrDefault(item.Number)),
                        group.Max(item => item.Line.Amount),
                    ]))
                .Order(),
        ];
    }

    private static string Describe(IEnumerable<string?> key, IEnumerable<decimal> values) =>
        $"{string.Join('|', key)} = "
        + $"{string.Join(' ', values.Select(value => value.ToString("0.######", CultureInfo.InvariantCulture)))}";

    private static bool IsOfTime(string dimension) => dimension is "hour" or "weekday" or "time_slot";

    private DateTimeOffset Local(Line line) => TimeZoneInfo.ConvertTime(line.Time, zone);

    private string TransactionOf((Line Line, int Number) item) =>
        item.Line.Transaction is null
            ? $"#{item.Number}"
            : $"{item.Line.Store}|{item.Line.Transaction}|{Local(item.Line).Date.Ticks}";

    private bool Matches(Line line, Filter filter) => filter.Values.Contains(ValueOf(line, filter.Dimension) ?? "");

    private bool IsInRange(Line line, Query query)
    {
        long Clock(TimeBound bound) =>
            ((bound.IsWallClock ? Local(line).DateTime : line.Time.UtcDateTime) - DateTime.UnixEpoch).Ticks / 10;

        return (query.From is not { } from || Clock(from) >= from.Micros)
            && (query.To is not { } to || Clock(to) < to.Micros);
    }

    private string? ValueOf(Line line, string dimension) => dimension switch
    {
        "store" => line.Store,
        "product" => line.Product,
        "category" => line.Category,
        "payment" => line.Payment,
        "country" => line.Country,
        "currency" => line.Currency,
        "hour" => Local(line).Hour.ToString(CultureInfo.InvariantCulture),
        "weekday" => Local(line).DayOfWeek.ToString(),
        "time_slot" =>
            Local(line).Hour switch { < 6 or >= 21 => "Night", < 12 => "Morning", < 17 => "Afternoon", _ => "Evening" },
        _ => null,
    };

    private string WindowOf(Line line, Window? window)
    {
        var local = Local(line);
        DateTimeOffset Midnight(DateTime date) => new(date, zone.GetUtcOffset(date));

        return window is null ? "" : ResultFormats.Text(window.Name switch
        {
            "day" => Midnight(local.Date),
            "week" => Midnight(local.Date.AddDays(-(((int)local.DayOfWeek + 6) % 7))),
            "month" => Midnight(local.Date.AddDays(1 - local.Day)),
            _ => local.AddTicks(-(local.TimeOfDay.Ticks % TimeSpan.FromSeconds(window.Seconds).Ticks)),
        });
    }
}
