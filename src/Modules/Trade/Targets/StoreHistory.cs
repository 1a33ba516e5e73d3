namespace LiveInsight.Trade;

/// <summary>
/// What targets need to know of the stores: their names as the tills spell them, currencies and daily revenue.
/// </summary>
internal sealed class StoreHistory
{
    private readonly Dictionary<long, (string? Name, string? Currency)> stores;
    private readonly ILookup<(string?, string?), (DateOnly, decimal)> revenue;
    private readonly string? usualCurrency;

    /// <param name="firstTarget">The first day that has a target.</param>
    public StoreHistory(IDataset sales, BusinessCalendar calendar, DateOnly firstTarget, CancellationToken cancel)
    {
        var busiest = sales.Run(new Query(sales.Name) { By = ["store"], Measures = ["lines"] }, cancel);
        stores = busiest.Rows
            .Select(row => (Name: busiest.Text(row, "store"), Currency: busiest.Text(row, "currency")))
            .DistinctBy(store => store.Name)
            .ToDictionary(store => StatedTargets.KeyOf(store.Name));
        usualCurrency = busiest.Rows.Select(row => busiest.Text(row, "currency")).FirstOrDefault();

        var from = TimeBound.Local(firstTarget.AddDays(-2 * DailyTargets.UsualDays));
        var daily = sales.Run(
            new Query(sales.Name) { By = ["store"], Window = Window.Day, Measures = ["revenue"], From = from }, cancel);
        revenue = daily.Rows.ToLookup(
            row => (daily.Text(row, "store"), daily.Text(row, "currency")),
            row => (calendar.DateOf((DateTimeOffset)row[0]!, Window.Day), daily.Number(row, "revenue") ?? 0));
    }

    /// <summary>A target is in the currency that its store takes most often.</summary>
    public (string? Name, string? Currency) Describe(string? store) =>
        stores.GetValueOrDefault(StatedTargets.KeyOf(store), (store, usualCurrency));

    public List<(DateOnly Day, decimal Revenue)> RevenueOf(string? store, string? currency) =>
        [.. revenue[(store, currency)]];
}
