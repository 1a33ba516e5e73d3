namespace LiveInsight.Inventory;

/// <summary>How long stock will last: by the forecast where there is one, else by recent sales.</summary>
internal sealed class Outlook(StockSettings settings, IDemandForecast? forecast = null)
{
    public decimal LeadDays => (decimal)settings.LeadTime.TotalDays;

    public decimal DailyUnits(StockLevel level) =>
        forecast?.DailyUnits(level, settings.LeadTime) is >= 0 and < 1e12 and var expected
            ? Math.Round((decimal)expected, 6)
            : level.DailyUnits;

    /// <summary>Null for an item that does not sell.</summary>
    public decimal? DaysOfCover(StockLevel level) => StockDataset.Ratio(Math.Max(0, level.OnHand ?? 0), DailyUnits(level), places: 2);

    /// <summary>What is out comes first, the fastest seller at the top; then the shortest cover.</summary>
    public ResultTable ToReorder(IEnumerable<StockRow> items, int most) => new(
        ["store", "sku", "product", "status", "on_hand", "reorder_level", "daily_units", "days_of_cover", "sell_through"],
        [
            .. items
                .Where(row => row.Level.OnHand is not null)
                .Select(row => (Row: row, row.Level, Daily: DailyUnits(row.Level), Cover: DaysOfCover(row.Level)))
                .Where(item => item.Row.Status != StockRow.Sufficient || item.Cover < LeadDays)
                .OrderBy(item => item.Row.Status == StockRow.Out ? -1 : item.Cover ?? decimal.MaxValue)
                .ThenByDescending(item => item.Daily)
                .ThenBy(item => item.Level.OnHand - item.Level.ReorderLevel)
                .ThenBy(item => item.Row.Key)
                .Take(most)
                .Select(item => new object?[]
                {
                    item.Level.Store, item.Level.Sku, item.Level.Product, item.Row.Status, item.Level.OnHand, item.Level.ReorderLevel,
                    Math.Round(item.Daily, 2), item.Cover, StockDataset.SellThrough([item.Row]),
                }),
        ]);
}
