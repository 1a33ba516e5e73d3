using LiveInsight.Forecasting.Models;

namespace LiveInsight.Forecasting.Forecasts;

/// <summary>Turns forecasts and stock levels into a date and an order for each item.</summary>
internal sealed class Reordering(ForecastService forecasts, SalesHistory history, IStockLevels stock, ForecastingSettings settings)
    : IForecasts
{
    private const int LeastDays = 28;
    private const int MostLeadDays = 180;
    private const int MostDaysOfCover = 730;

    // A forecast that is too low on one day tends to be too low on the next.
    private const double ErrorCorrelation = 0.15;

    private static readonly ListedFacts<StockLevel> Levels = new(
        [("store", level => level.Store), ("sku", level => level.Sku), ("product", level => level.Product)], []);

    private double UsualLead => Math.Min(MostLeadDays, stock.LeadTime.TotalDays);

    public Task<ForecastAnswer> ForecastAsync(ForecastRequest request, CancellationToken cancel) => forecasts.AnswerAsync(request, cancel);

    public async Task<ResultTable> ReorderAsync(ReorderRequest request, CancellationToken cancel)
    {
        var lead = request.LeadDays is null or (>= 0 and <= MostLeadDays)
            ? request.LeadDays ?? UsualLead
            : throw new UsageException($"The lead time must be from 0 to {MostLeadDays} days.");
        var level = request.ServiceLevel is null or (>= 0.5 and <= 0.999)
            ? request.ServiceLevel ?? settings.ServiceLevel
            : throw new UsageException("The service level must be from 0.5 to 0.999, such as 0.95.");
        if (request.Where.FirstOrDefault(filter => !Levels.Dimensions.Contains(filter.Dimension)) is { } unknown)
        {
            throw new UsageException(Nearest.Unknown("dimension", unknown.Dimension, Levels.Dimensions));
        }

        var counted = Counted(request, cancel);
        var span = lead + settings.OrderEveryDays;
        var demand = await DemandAsync(counted, span, request, cancel);
        var advice = Levels.Where(counted, request.Where)
            .Select(item => (
                Item: item,
                Days: demand.Items.GetValueOrDefault(StockKey.Of(item)) ?? [],
                OnHand: (double)Math.Max(0, item.OnHand!.Value)))
            .Select(entry => (entry.Item, entry.OnHand, Cover: DaysOfCover(entry.Days, entry.OnHand), Need: Need(entry.Days, span, level)))
            .OrderBy(entry => entry.Cover ?? int.MaxValue)
            .ThenBy(entry => entry.OnHand > 0)
            .ThenByDescending(entry => entry.Need.Expected)
            .ThenBy(entry => $"{entry.Item.Store}\0{entry.Item.Sku}\0{entry.Item.Product}", StringComparer.Ordinal);
        return new ResultTable(
            ["store", "sku", "product", "on_hand", "stock_out_date", "expected_demand", "safety_stock", "order"],
            [
                .. advice.Select(entry => new object?[]
                {
                    entry.Item.Store, entry.Item.Sku, entry.Item.Product, entry.Item.OnHand,
                    entry.Cover is { } days ? Figure.Date(demand.FirstDay + days) : null,
                    Figure.Of(entry.Need.Expected), Figure.Of(entry.Need.Safety),
                    Figure.Of(Math.Max(0, Math.Ceiling(Math.Round(entry.Need.Expected + entry.Need.Safety - entry.OnHand, 2)))),
                }),
            ]);
    }

    /// <summary>The demand that <c>running-out</c> goes by.</summary>
    public Task<Demand> DemandAsync(CancellationToken cancel)
    {
        var request = new ReorderRequest();
        return DemandAsync(Counted(request, cancel), UsualLead + settings.OrderEveryDays, request, cancel);
    }

    /// <summary>Whole days before the one on which the last unit sells; null when that is not in sight.</summary>
    private static int? DaysOfCover(Band[] days, double onHand)
    {
        var later = days.Select(day => day.Forecast).DefaultIfEmpty().Average();
        for (var day = 0; day < MostDaysOfCover; day++)
        {
            if ((onHand -= day < days.Length ? days[day].Forecast : later) <= 1e-6)
            {
                return day;
            }
        }

        return null;
    }

    private static (double Expected, double Safety) Need(Band[] days, double span, double serviceLevel)
    {
        var parts = days.Select((band, day) => (Band: band, Share: Math.Clamp(span - day, 0, 1))).ToList();
        var deviations = parts.ConvertAll(part => Math.Sqrt(part.Share) * (part.Band.High - part.Band.Low) / (2 * Intervals.Deviations));
        var variance = double.Lerp(deviations.Sum(deviation => deviation * deviation), Math.Pow(deviations.Sum(), 2), ErrorCorrelation);

        // Tukey's approximation of the normal quantile, within 1% over the levels that are allowed.
        var quantile = 4.91 * (Math.Pow(serviceLevel, 0.14) - Math.Pow(1 - serviceLevel, 0.14));
        return (parts.Sum(part => part.Band.Forecast * part.Share), quantile * Math.Sqrt(variance));
    }

    private List<StockLevel> Counted(ReorderRequest request, CancellationToken cancel) =>
        [.. stock.Read(request.AsOf is { } date ? TimeBound.Local(date) : null, cancel).Where(level => level.OnHand is not null)];

    private async Task<Demand> DemandAsync(List<StockLevel> counted, double span, ReorderRequest request, CancellationToken cancel)
    {
        var demand = new Demand(request.AsOf is { } date ? EventTime.Day(date) : history.Today, []);
        foreach (var bySku in counted.Select(level => level.Sku is not null).Distinct())
        {
            var forecast = await forecasts.RunAsync(
                new ForecastRequest
                {
                    By = ["store", bySku ? "sku" : "product"],
                    Measure = "units",
                    Horizon = Math.Max(LeastDays, (int)Math.Ceiling(span)),
                    AsOf = request.AsOf,
                    Staleness = request.Staleness,
                },
                cancel);
            demand = demand with { FirstDay = forecast.FirstDay };
            foreach (var (labels, bands) in forecast.Series)
            {
                // An item that sells in two currencies comes off one shelf.
                var key = StockKey.Of(labels[0], bySku ? labels[1] : null, bySku ? null : labels[1]);
                demand.Items[key] = demand.Items.TryGetValue(key, out var other)
                    ? [.. bands.Zip(other, (one, two) => new Band(one.Forecast + two.Forecast, one.Low + two.Low, one.High + two.High))]
                    : bands;
            }
        }

        var wanted = counted.Select(StockKey.Of).ToHashSet();
        return demand with { Items = demand.Items.Where(item => wanted.Contains(item.Key)).ToDictionary() };
    }
}
