namespace LiveInsight.Forecasting.Models;

/// <summary>Gathers sales into series, and turns a panel's forecasts back into amounts for whole windows.</summary>
internal sealed class PanelBuilder(Periods periods, long asOf)
{
    private const long MostCells = 40_000_000;

    private readonly Dictionary<string, Series> series = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<float[], double> soFar = [];

    /// <summary>
    /// Adds what was sold in the period that holds a day; for the first period to forecast, what was sold of it so far.
    /// </summary>
    public void Add(string?[] labels, Place place, long day, double value)
    {
        var key = string.Join('\0', labels);
        if (!series.TryGetValue(key, out var target))
        {
            target = series[key] = (series.Count + 1L) * periods.Known <= MostCells
                ? new Series(labels, new float[periods.Known], place)
                : throw new RefusalException(
                    $"That makes more than {series.Count} series. "
                    + "Forecast by fewer dimensions, by a longer window, or for one store at a time.");
        }

        if (periods.IndexOf(day) is var period && period >= periods.Known)
        {
            soFar[target.Values] = soFar.GetValueOrDefault(target.Values) + value;
        }
        else if (period >= 0)
        {
            target.Values[period] += (float)value;
        }
    }

    /// <param name="promotions">Finds a series' promotions by its labels.</param>
    public Panel Build(IReadOnlyList<long> holidays, Func<string?[], Promoted?>? promotions = null)
    {
        var ordered = series.OrderBy(pair => pair.Key, StringComparer.OrdinalIgnoreCase)
            .Select(pair => pair.Value with { Promoted = promotions?.Invoke(pair.Value.Labels) })
            .ToList();
        foreach (var place in ordered.GroupBy(one => one.Place))
        {
            var lengths = Enumerable.Range(0, periods.Known)
                .Select(period =>
                    place.Key.WasClosed(periods.Start(period), periods.Start(period + 1))
                        ? float.NaN
                        : (float)Length(place.Key, period))
                .ToList();
            foreach (var values in place.Select(one => one.Values))
            {
                var launch = Array.FindIndex(values, value => value > 0);
                for (var period = 0; period < values.Length; period++)
                {
                    // A period of more returns than sales had no demand; it does not have less than none.
                    values[period] = launch < 0 || period < launch
                        ? float.NaN
                        : Math.Max(0, values[period]) / lengths[period];
                }
            }
        }

        return new Panel(periods, ordered, holidays);
    }

    /// <summary>
    /// Allows for days that are expected to be closed, and for the part of the first window that is already known.
    /// </summary>
    public IEnumerable<(Series Series, Band[] Bands)> Finish(Panel panel, Prediction prediction)
    {
        var closures = new Dictionary<(Place, int), (double Closed, double Factor)>();
        Band Adjust(Series one, Band band, int period)
        {
            var (start, end) = (periods.Start(period), periods.Start(period + 1));
            var left = start < asOf ? one.Place.Weeks(asOf, end) / Math.Max(1e-9, one.Place.Weeks(start, end)) : 1;
            var (known, length) =
                (period == periods.Known ? soFar.GetValueOrDefault(one.Values) : 0, Length(one.Place, period));
            var (closed, factor) = end - start > 1 ? (0, 1)
                : closures.TryGetValue((one.Place, period), out var day) ? day
                : closures[(one.Place, period)] = (one.Place.ChanceClosed(start), one.Place.NewHolidayFactor(start));
            length *= factor;

            // Errors of the days that are left partly cancel, so the interval shrinks more slowly than the forecast.
            var rest = band.Forecast * length * left;
            double Edge(double edge) => known + Math.Max(0, rest + ((edge - band.Forecast) * length * Math.Sqrt(left)));
            return new Band(
                closed > 0.5 ? 0 : known + rest, closed > 0.2 ? 0 : Edge(band.Low), closed > 0.9 ? 0 : Edge(band.High));
        }

        var latest = panel.Series.Select(one => one.Place.LastDay).DefaultIfEmpty().Max();
        foreach (var (one, bands) in panel.Series.Zip(prediction.Bands))
        {
            if (one.Place.LastDay >= latest - Place.LongestClosure && (bands ?? Newcomer(one)) is { } found)
            {
                yield return (one, [.. found.Select((band, ahead) => Adjust(one, band, periods.Known + ahead))]);
            }
        }
    }

    /// <summary>A series with sales only in the unfinished window goes on as it began.</summary>
    private Band[]? Newcomer(Series one)
    {
        var (start, end) = (periods.Start(periods.Known), periods.Start(periods.Known + 1));
        var whole = soFar.GetValueOrDefault(one.Values) * one.Place.Weeks(start, end) / one.Place.Weeks(start, asOf);
        var pace = whole / Length(one.Place, periods.Known);
        return pace > 0 && double.IsFinite(pace)
            ? [.. Enumerable.Repeat(new Band(pace, 0, 2 * pace), periods.Horizon)]
            : null;
    }

    /// <summary>
    /// Months differ in days and weekends, so they are modelled as if each had an average month's trade.
    /// </summary>
    private double Length(Place place, int period) =>
        periods.Cadence.Window == Window.Month
            ? place.Weeks(periods.Start(period), periods.Start(period + 1)) / Place.WeeksPerMonth
            : 1;
}
