using LiveInsight.Forecasting.Forecasts;
using LiveInsight.Forecasting.Models;

namespace LiveInsight.Forecasting.Ordering;

/// <summary>
/// How much of each product to make for the next trading day, where nothing keeps until the day after.
/// </summary>
internal sealed class FreshSheet(ForecastService forecasts, SalesHistory history, ForecastingSettings settings)
{
    // Far enough to pass over a week's closure.
    private const int Horizon = 9;

    public async Task<ResultTable> ReadAsync(ReorderRequest request, CancellationToken cancel)
    {
        var level = request.ServiceLevel is null or (>= 0.1 and <= 0.999)
            ? request.ServiceLevel ?? settings.FreshServiceLevel
            : throw new UsageException(
                "The service level for what is made fresh must be from 0.1 to 0.999, such as 0.7.");
        var forecast = await forecasts.RunAsync(
            new ForecastRequest
            {
                By = ["store", "sku", "product"],
                Measure = "units",
                Horizon = Horizon,
                Where = request.Where,
                AsOf = request.AsOf,
            },
            cancel);

        // While sales are current the forecast starts today, whose baking is done.
        var first = request.AsOf is null && forecast.FirstDay == history.Today ? 1 : 0;
        var rows = forecast.Series.GroupBy(series => series.Labels[0])
            .OrderBy(store => store.Key, StringComparer.Ordinal).SelectMany(store =>
        {
            var ahead = Enumerable.Range(first, Horizon - first)
                .FirstOrDefault(day => store.Any(series => series.Bands[day].Forecast > 0), first);
            return store
                .Select(series => (series.Labels, Band: series.Bands[ahead]))
                .Where(item => (item.Labels[1] ?? item.Labels[2]) is not null)
                .OrderByDescending(item => item.Band.Forecast)
                .Select(item => new object?[]
                {
                    Figure.Date(forecast.FirstDay + ahead), store.Key, item.Labels[1], item.Labels[2],
                    Figure.Of(Quantity(item.Band, level), 0),
                    Figure.Of(item.Band.Forecast, 1), Figure.Of(item.Band.Low, 1), Figure.Of(item.Band.High, 1),
                });
        });
        return new ResultTable(["date", "store", "sku", "product", "make", "forecast", "low", "high"], [.. rows]);
    }

    /// <summary>The quantity that is enough with a given chance, read off the forecast's interval.</summary>
    private static double Quantity(Band band, double chance)
    {
        var reach = Intervals.NormalQuantile(chance) / Intervals.Deviations;
        return Math.Max(
            0, band.Forecast + (reach * (reach > 0 ? band.High - band.Forecast : band.Forecast - band.Low)));
    }
}
