using LiveInsight.Forecasting.Models;

namespace LiveInsight.Forecasting.Forecasts;

/// <summary>Today's revenue, hour by hour, against the band that was expected and with where it is heading.</summary>
internal sealed class Today(ForecastService forecasts, SalesHistory history, IQueries queries, TimeProvider time)
{
    private const int PastDays = 56;
    private const int LeastDays = 3;

    private static readonly string[] Columns =
        ["currency", "until", "actual", "expected", "low", "high", "projected", "is_now"];

    /// <summary>
    /// Running totals at each full hour and at this moment. No rows without a week of recent sales that have times of
    /// day.
    /// </summary>
    public async Task<ResultTable> ReadAsync(IReadOnlyList<Filter> where, CancellationToken cancel)
    {
        var today = history.Today;
        var hours = queries.Run(
            new Query("sales")
            {
                Window = Window.Hour,
                Measures = ["revenue"],
                Where = where,
                From = TimeBound.Local(EventTime.Date(today - PastDays)),
                To = TimeBound.Local(EventTime.Date(today + 1)),
            },
            cancel);
        var sales = hours.Rows
            .Select(row => (
                Currency: (string?)hours.Cell(row, "currency"), Day: SalesHistory.DayOf(row[0]),
                ((DateTimeOffset)row[0]!).Hour, Revenue: (decimal)hours.Cell(row, "revenue")!))
            .ToList();
        if (!sales.Exists(hour => hour.Day <= today - 7)
            || !sales.Exists(hour => hour.Day >= today - 7 && hour.Hour > 0))
        {
            return new ResultTable(Columns, []);
        }

        var forecast = await forecasts.RunAsync(
            new ForecastRequest
            {
                AsOf = EventTime.Date(today),
                Horizon = 1,
                Where = where,
                Staleness = TimeSpan.FromSeconds(20),
            }, cancel);
        var zone = forecast.Zones(where.FirstOrDefault(filter => filter.Dimension == "store")?.Values[0]);
        var midnight = EventTime.Date(today).ToDateTime(TimeOnly.MinValue);
        var now = Math.Clamp((zone.ToLocal(time.GetUtcNow()).DateTime - midnight).TotalHours, 0, 24);
        return new ResultTable(Columns,
        [
            .. forecast.Series.SelectMany(series =>
            {
                var days =
                    sales.Where(hour => hour.Currency == series.Labels[0]).GroupBy(hour => hour.Day).ToDictionary(
                    day => day.Key,
                    day => Enumerable.Range(0, 25)
                        .Select(end => day.Where(hour => hour.Hour < end).Sum(hour => hour.Revenue)).ToArray());
                return Course(days, today, now, series.Bands[0]).Select(point => (object?[])
                    [
                        series.Labels[0],
                        zone.ToInstant(midnight.AddMinutes(Math.Floor(point.Hour * 60))),
                        .. point.Cells,
                        point.Hour == now,
                    ]);
            }),
        ]);
    }

    /// <param name="days">Each day's running total at every full hour.</param>
    private static IEnumerable<(double Hour, object?[] Cells)> Course(
        Dictionary<long, decimal[]> days, long today, double now, Band close)
    {
        var past = days.Where(day => day.Key < today && day.Value[24] > 0).ToList();
        var alike = past.FindAll(day => (today - day.Key) % 7 == 0) is { Count: >= LeastDays } weekdays
            ? weekdays
            : past;
        if (alike.Count == 0)
        {
            yield break;
        }

        static double ShareAt(decimal[] totals, double hour) =>
            double.Lerp((double)totals[(int)hour], (double)totals[Math.Min(24, (int)hour + 1)], hour % 1)
                / (double)totals[24];

        var actual = days.GetValueOrDefault(today) ?? new decimal[25];
        var (soFar, done) = (actual[Math.Min(24, (int)now + 1)], alike.Average(day => ShareAt(day.Value, now)));

        // The further the day has got, the more its pace so far says about the rest.
        var cushion = (0.1 * close.Forecast) + 1e-9;
        var pace = double.Lerp(
            1, Math.Clamp(((double)soFar + cushion) / ((close.Forecast * done) + cushion), 0, 3),
            Math.Clamp(done, 0, 0.7));
        foreach (var hour in Enumerable.Range(0, 25).Select(hour => (double)hour).Union([now]).Order())
        {
            var share = alike.Average(day => ShareAt(day.Value, hour));
            var variance =
                alike.Sum(day => Math.Pow(ShareAt(day.Value, hour) - share, 2)) / Math.Max(1, alike.Count - 1);
            var timing = Intervals.Deviations * close.Forecast * Math.Sqrt(variance);
            var expected = close.Forecast * share;
            yield return (hour,
            [
                hour < now ? actual[(int)hour] : hour == now ? soFar : null,
                Figure.Of(expected),
                Figure.Of(Math.Max(0, expected - double.Hypot(share * (close.Forecast - close.Low), timing))),
                Figure.Of(expected + double.Hypot(share * (close.High - close.Forecast), timing)),
                hour < now ? null : Figure.Of((double)soFar + (close.Forecast * (share - done) * pace)),
            ]);
        }
    }
}
