namespace LiveInsight.Inventory;

/// <summary>How long stock will last: by the forecast where there is one, else by recent sales.</summary>
internal sealed class Outlook(IDemandForecast? forecast = null)
{
    public decimal DailyUnits(StockLevel level) =>
        forecast?.DailyUnits(
            level, TimeSpan.FromDays(Math.Min(366, level.Terms.LeadDays))) is >= 0 and < 1e12 and var expected
            ? Math.Round((decimal)expected, 6)
            : level.DailyUnits;

    /// <summary>Null for an item that does not sell.</summary>
    public decimal? DaysOfCover(StockLevel level) =>
        StockDataset.Ratio(Math.Max(0, level.OnHand ?? 0), DailyUnits(level), places: 2);
}
