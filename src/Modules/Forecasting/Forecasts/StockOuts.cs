using LiveInsight.Forecasting.Models;
using LiveInsight.Forecasting.Promotions;

namespace LiveInsight.Forecasting.Forecasts;

/// <summary>
/// Takes the days with no stock out of the series that are one item in one store. Such a day is missing demand, and
/// not zero demand.
/// </summary>
internal sealed class StockOuts(IStockHistory stock)
{
    private const int MostDays = 400;

    // A week or month that was in stock for a smaller share of its trade is not scaled up, but left out.
    private const double LeastShareInStock = 0.5;

    public long Version(long today, CancellationToken cancel) => stock.Version(today, cancel);

    /// <param name="stores">The keys of all whose sales the panel holds.</param>
    public void LeaveOut(Panel panel, ItemSales items, HashSet<long> stores, DateOnly? asOf, CancellationToken cancel)
    {
        var periods = panel.Periods;
        var end = periods.Start(periods.Known);
        var firstPeriod = Math.Max(0, periods.IndexOf(end - MostDays));
        var range = new DayRange(periods.Start(firstPeriod), end - 1);
        var before = asOf is { } date ? TimeBound.Local(date) : (TimeBound?)null;
        var onlyStore = stores.Count == 1 ? stores.First() : (long?)null;
        var byStore = panel.Series.Where(_ => periods.Known > 0)
            .ToLookup(series => items.StoreOf(series.Labels) ?? onlyStore);
        foreach (var (store, _) in stock.Stores(cancel).Where(stocked => byStore.Contains(stocked.Store)))
        {
            var counted = stock.Levels([store], before, cancel).Where(level => level.OnHand is not null)
                .ToDictionary(level => StockKey.Of(level).Item);

            // A product of several skus is still on sale while one of them is out.
            var matched = byStore[store]
                .Select(series => (Series: series, Keys: items.KeysOf(series.Labels).FindAll(counted.ContainsKey)))
                .Where(match => match.Keys.Count > 0 && items.IsOneItem(match.Series.Labels))
                .ToLookup(match => match.Keys[0], match => match.Series);
            List<StockLevel> levels = [.. matched.Select(item => counted[item.Key])];
            var days = levels.Count == 0 ? [] : stock.Days(levels, range, before, cancel);
            foreach (var (item, history) in matched.Zip(days))
            {
                var shelf = WithoutDelisting(history.Shelf);
                item.ToList().ForEach(series => Correct(series, periods, firstPeriod, shelf));
            }
        }
    }

    private static void Correct(Series series, Periods periods, int firstPeriod, Availability[] shelf)
    {
        var firstDay = periods.Start(firstPeriod);
        for (var period = firstPeriod; period < periods.Known; period++)
        {
            var (start, end) = (periods.Start(period), periods.Start(period + 1));
            double missed = 0;
            for (var day = start; day < end; day++)
            {
                missed += shelf[day - firstDay] == Availability.Out ? series.Place.Weeks(day, day + 1) : 0;
            }

            var share = missed > 0 ? 1 - (missed / series.Place.Weeks(start, end)) : 1;
            series.Values[period] = share < LeastShareInStock ? float.NaN : (float)(series.Values[period] / share);
        }
    }

    /// <summary>An item that has been out for so long has left the range, and those days do show its end.</summary>
    private Availability[] WithoutDelisting(Availability[] shelf)
    {
        var outSince = shelf.AsSpan().LastIndexOfAnyExcept(Availability.Out) + 1;
        if (shelf.Length - outSince > stock.DeadAfterDays)
        {
            Array.Fill(shelf, Availability.InStock, outSince, shelf.Length - outSince);
        }

        return shelf;
    }
}
