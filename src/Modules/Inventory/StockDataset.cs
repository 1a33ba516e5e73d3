namespace LiveInsight.Inventory;

internal sealed class StockDataset(StockLevels levels) : IDataset
{
    public const string Topic = "stock";

    public static readonly ViewDefinition[] Views =
    [
        new("stock-levels", Topic, "Stock, status, days of cover and sell-through by store and item")
        {
            By = ["store", "sku", "product", "status"],
            Measures = ["on_hand", "reorder_level", "days_of_cover", "sell_through", "units_sold"],
        },
        new("stock-by-store", Topic,
            "Items by store and status") { By = ["store", "status"], Measures = ["items", "on_hand"] },
    ];

    public static readonly ListedFacts<StockRow> Facts = new(
        [
            ("store", row => row.Level.Store), ("sku", row => row.Level.Sku), ("product", row => row.Level.Product),
            ("status", row => row.Level.Status), ("supplier", row => row.Level.Terms.Supplier),
            ("currency", row => row.Level.Terms.Currency), ("dead", row => ResultFormats.Text(row.IsDead)),
        ],
        [
            ("on_hand", rows => rows.Any(IsCounted) ? rows.Sum(row => row.Level.OnHand) : null),
            ("reorder_level", rows => rows.Sum(row => row.Level.ReorderLevel)),
            ("days_of_cover",
                rows => Ratio(OnShelves(rows), rows.Where(IsCounted).Sum(row => row.Level.DailyUnits), places: 2)),
            ("sell_through", SellThrough),
            ("units_sold", rows => rows.Sum(row => row.Level.Sold)),
            ("items", rows => rows.Count),
            ("on_order", rows => rows.Sum(row => row.Level.OnOrder)),
            ("value", Value),
            ("uncosted_items", rows => rows.Count(row => row.Level is { OnHand: > 0, Terms.UnitCost: null })),
        ]);

    public string Name => Topic;

    public IReadOnlyList<string> Dimensions => Facts.Dimensions;

    public IReadOnlyList<string> Measures => Facts.Measures;

    public static decimal? Ratio(decimal dividend, decimal divisor, int places) =>
        divisor > 0 ? Math.Round(dividend / divisor, places, MidpointRounding.AwayFromZero) : null;

    private static decimal? SellThrough(IReadOnlyList<StockRow> rows) =>
        Ratio(CountedSold(rows), CountedSold(rows) + OnShelves(rows), places: 4);

    public ResultTable Run(Query query, CancellationToken cancel) => query is { Window: null, From: null }
        ? Facts.Answer(query, levels.Before(query.To, cancel))
        : throw new UsageException(
            "stock is a level at one moment, so it takes no window and no from. For an earlier moment, give to.");

    /// <summary>
    /// At cost, over the items whose cost is known. Null for none, and across currencies, which are never added.
    /// </summary>
    private static decimal? Value(IReadOnlyList<StockRow> rows)
    {
        var costed = rows.Select(row => row.Level)
            .Where(level => level is { OnHand: not null, Terms.UnitCost: not null }).ToList();
        var currencies = costed.Select(level => level.Terms.Currency).OfType<string>().Distinct();
        return costed.Count == 0 || currencies.Count() > 1
            ? null
            : costed.Sum(level => Math.Round(Math.Max(0, level.OnHand!.Value) * level.Terms.UnitCost!.Value, 6));
    }

    private static bool IsCounted(StockRow row) => row.Level.OnHand is not null;

    private static decimal OnShelves(IReadOnlyList<StockRow> rows) =>
        rows.Sum(row => Math.Max(0, row.Level.OnHand ?? 0));

    private static decimal CountedSold(IReadOnlyList<StockRow> rows) =>
        rows.Where(IsCounted).Sum(row => row.Level.Sold);
}
