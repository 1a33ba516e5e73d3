using LiveInsight.Forecasting.Models;
using LiveInsight.Forecasting.Promotions;

namespace LiveInsight.Forecasting.Ordering;

/// <summary>An item to plan for.</summary>
/// <param name="Span">The days that an order has to last: until the one after it arrives.</param>
internal sealed record StockedItem(StockDays Days, IReadOnlyList<StatedPromotion> Promotions, double Span);

/// <param name="Daily">The units expected on each coming day; empty for an item that is not selling.</param>
/// <param name="Expected">Their sum over the item's span.</param>
internal sealed record ItemDemand(float[] Daily, float Expected, float Safety, LostSales Lost)
{
    public static readonly ItemDemand None = new([], 0, 0, default);

    /// <summary>There are no sales at all to go by, so the default reorder level stands in for a forecast.</summary>
    public bool IsUnknown { get; init; }
}

/// <summary>The recent trading days on which an item was out of stock, and what it would have sold on them.</summary>
/// <param name="Running">The calendar days that it has been out without a break, however long ago that began.</param>
internal readonly record struct LostSales(short Days, short Running, float Units, float Revenue);

/// <summary>
/// Forecasts the demand for one store's items. It uses the seasonal rule alone: an order needs the mean, which the
/// boosted model gives up for a smaller typical error.
/// </summary>
internal sealed class DemandModel(Periods periods, Place place, int recentDays, int droppedAfterDays)
{
    public ItemDemand[] Run(IReadOnlyList<StockedItem> items, double serviceLevel, CancellationToken cancel)
    {
        bool[] wasClosed = [.. Enumerable.Range(0, periods.Known)
            .Select(day => place.WasClosed(periods.Start(day), periods.Start(day + 1)))];
        var series = items.Select(item => SeriesOf(item, wasClosed)).ToList();
        var selling = series.OfType<Series>().ToList();
        if (selling.Count == 0)
        {
            return [.. items.Select(_ => ItemDemand.None)];
        }

        var seasons = new Seasons(new Panel(periods, selling, []));
        var safety =
            new SafetyStock(seasons, selling, periods, serviceLevel, [.. items.Select(item => item.Span).Distinct()]);
        double[] trading = [.. Enumerable.Range(periods.Known, periods.Horizon).Select(periods.Start)
            .Select(day => place.ChanceClosed(day) > 0.5 ? 0 : place.NewHolidayFactor(day))];
        return [.. items.Zip(series, (item, sales) =>
        {
            cancel.ThrowIfCancellationRequested();
            return sales is null ? ItemDemand.None : Plan(item, seasons.Of(sales), trading, safety, wasClosed);
        })];
    }

    private static int DaysOutAtEnd(Availability[] shelf) =>
        shelf.Length - 1 - shelf.AsSpan().LastIndexOfAnyExcept(Availability.Out);

    private ItemDemand Plan(StockedItem item, Seasonal seasonal, double[] trading, SafetyStock safety, bool[] wasClosed)
    {
        var outlook = new Outlook(seasonal, periods.Cadence, periods.Known);
        var (daily, total) = (new float[periods.Horizon], default(DemandSum));
        for (var ahead = 0; ahead < daily.Length; ahead++)
        {
            var estimate = outlook.At(periods.Known + ahead);
            daily[ahead] = (float)(estimate.Rule * trading[ahead]);
            total.Add(estimate, trading[ahead] * Math.Clamp(item.Span - ahead, 0, 1));
        }

        var isSelling = !outlook.IsStopped && (outlook.Silence < periods.Cadence.Memory || daily.Max() >= 0.01);
        return isSelling
            ? new ItemDemand(
                daily, (float)total.Mean, (float)safety.For(total, item.Span), Lost(item.Days, seasonal, wasClosed))
            : ItemDemand.None;
    }

    /// <summary>Null for an item that has never sold, or has been out so long that it has left the range.</summary>
    private Series? SeriesOf(StockedItem item, bool[] wasClosed)
    {
        var (units, revenue, shelf) = item.Days;
        var launch = Array.FindIndex(units, sold => sold > 0);
        if (launch < 0 || DaysOutAtEnd(shelf) > droppedAfterDays)
        {
            return null;
        }

        var values = new float[units.Length];
        double mean = units[launch], deviation = 0;
        for (var day = 0; day < values.Length; day++)
        {
            if (day < launch || wasClosed[day] || shelf[day] == Availability.Out)
            {
                values[day] = float.NaN;
                continue;
            }

            // On the day that it sold out, demand was more than it sold, and most likely no less than usual.
            var sold = Math.Max(0, units[day]);
            values[day] = shelf[day] == Availability.SoldOut ? (float)(Math.Max(sold, mean) + (0.5 * deviation)) : sold;
            (mean, deviation) =
                (double.Lerp(mean, values[day], 0.05), double.Lerp(deviation, Math.Abs(sold - mean), 0.05));
        }

        return new Series([], values, place)
        {
            Promoted = PromotionFinder.Find(periods, item.Promotions, new Takings(units, revenue)),
        };
    }

    /// <summary>Each stock-out is judged by the forecast from the day that it began.</summary>
    private LostSales Lost(StockDays days, Seasonal seasonal, bool[] wasClosed)
    {
        var (count, units) = (0, 0.0);
        Outlook? outlook = null;
        for (var day = Math.Max(1, periods.Known - recentDays); day < periods.Known; day++)
        {
            outlook = days.Shelf[day] == Availability.Out
                ? outlook ?? new Outlook(seasonal, periods.Cadence, day)
                : null;
            if (outlook is { Seen: > 0 } && !wasClosed[day])
            {
                (count, units) = (count + 1, units + outlook.At(day).Rule);
            }
        }

        var latest = Enumerable.Range(0, periods.Known).Reverse().Where(day => days.Units[day] > 0).Take(recentDays);
        var price = count == 0 ? 0 : latest.Sum(day => days.Revenue[day]) / latest.Sum(day => days.Units[day]);
        return new LostSales((short)count, (short)DaysOutAtEnd(days.Shelf), (float)units, (float)(units * price));
    }
}
