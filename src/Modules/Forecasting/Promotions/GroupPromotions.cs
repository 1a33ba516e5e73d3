using LiveInsight.Forecasting.Forecasts;
using LiveInsight.Forecasting.Models;

namespace LiveInsight.Forecasting.Promotions;

/// <summary>
/// The promotions of series that hold many items, such as a category or a store: the share of their items that is on
/// promotion, each weighted by what it sold in the last year.
/// </summary>
internal sealed class GroupPromotions(
    Periods periods, PromotionCalendar calendar, List<string> by, ILookup<string, GroupPromotions.Member> groups)
{
    private const int Year = 364;

    // The dimensions whose values have a fixed set of items.
    private static readonly string[] Groupings = ["store", "category", "subcategory", "brand", "supplier", "currency"];

    /// <summary>Null where no promotion is stated, or the series are not such groups.</summary>
    public static GroupPromotions? Read(
        SalesHistory history, ForecastRequest request, Periods periods, PromotionCalendar calendar,
        CancellationToken cancel)
    {
        if (calendar.IsEmpty || request.By.Except(Groupings).Any())
        {
            return null;
        }

        // Items weigh the same in every store, which keeps this to one row an item.
        var dimensions = request.By.Where(name => name != "store").ToList();
        var query = new Query("sales")
        {
            By = [.. dimensions, "sku", "product"],
            Where = request.Where,
            Measures = [request.Measure!],
        };
        var end = periods.Start(periods.Known);
        var table = history.Between(query, Math.Max(0, end - Year), end, cancel);
        var groups = table.Rows.ToLookup(
            row => string.Join('\0', dimensions.Select(name => table.Cell(row, name))),
            row => new Member(
                NameKey.Of(SaleLine.Sku, (string?)table.Cell(row, "sku")),
                NameKey.Of(SaleLine.Product, (string?)table.Cell(row, "product")),
                (double)Math.Max(0, (decimal?)table.Cell(row, request.Measure!) ?? 0)),
            StringComparer.OrdinalIgnoreCase);
        return new GroupPromotions(periods, calendar, [.. request.By], groups)
        {
            OnlyStore = request.Where.FirstOrDefault(filter => filter.Dimension == "store")?.Values is [var store]
                ? NameKey.Of(SaleLine.Store, store)
                : null,
        };
    }

    private long? OnlyStore { get; init; }

    /// <summary>Null for a series none of whose items is ever on promotion.</summary>
    public Promoted? Of(string?[] labels)
    {
        var storeLabel = by.IndexOf("store");
        var store = storeLabel < 0 ? OnlyStore : NameKey.Of(SaleLine.Store, labels[storeLabel]);
        var members = groups[string.Join('\0', labels.Take(by.Count).Where((_, label) => label != storeLabel))];
        var (total, share) = (members.Sum(item => item.Sold), new float[periods.Count]);
        var listed = members.Where(item => item.Sold > 0 && (calendar.Lists(item.Sku) || calendar.Lists(item.Product)));
        foreach (var item in listed)
        {
            var own = PromotionFinder.Stated(periods, calendar.For(store, item.Sku, item.Product));
            for (var period = 0; period < share.Length; period++)
            {
                share[period] += (float)(own[period] * item.Sold / total);
            }
        }

        // Beyond the end of the plan, a usual share of the items is taken to be on promotion.
        var unplanned = Math.Clamp(periods.IndexOf(calendar.LastDay) + 1, 0, share.Length);
        var lastYear = share[Math.Max(0, unplanned - periods.Cadence.Year)..unplanned];
        share.AsSpan(unplanned).Fill(lastYear.DefaultIfEmpty().Average());
        return share.AsSpan().ContainsAnyExcept(0f)
            ? new Promoted(share, new float[share.Length], IsPlanned: true)
            : null;
    }

    internal sealed record Member(long Sku, long Product, double Sold);
}
