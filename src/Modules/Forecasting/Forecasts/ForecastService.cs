using System.Text.Json;
using LiveInsight.Forecasting.Models;

namespace LiveInsight.Forecasting.Forecasts;

/// <summary>A finished forecast.</summary>
/// <param name="Series">Labelled as <see cref="PanelReader.Read"/> does.</param>
internal sealed record Forecast(
    Periods Periods, IReadOnlyList<(string?[] Labels, Band[] Bands)> Series, Func<string?, Zone> Zones,
    ResultTable Backtest)
{
    public long FirstDay => Periods.Start(Periods.Known);
}

internal sealed class ForecastService(
    SalesHistory history, PanelReader panels, DataVersions versions, TimeProvider time) : IDisposable
{
    private const int MostRows = 3_000_000;

    private static readonly string[] Measures = ["revenue", "units"];

    // A single series takes a moment, and need not queue behind thousands.
    private readonly Memo<Forecast> large = new(versions, time, capacity: 6);
    private readonly Memo<Forecast> small = new(versions, time, capacity: 32);

    /// <summary>Fills in the defaults, and refuses what cannot be forecast.</summary>
    public static ForecastRequest Complete(ForecastRequest request)
    {
        var cadence = Cadence.Of(request.Window ?? Window.Day);
        var measure = request.Measure?.Trim().ToLowerInvariant() ?? Measures[0];
        var horizon = request.Horizon ?? (cadence == Cadence.Day ? 14 : cadence == Cadence.Week ? 8 : 3);
        var most = cadence == Cadence.Day ? 366 : cadence == Cadence.Week ? 78 : 18;
        return !Measures.Contains(measure) ? throw new UsageException(Nearest.Unknown("measure", measure, Measures))
            : horizon < 1 || horizon > most
                ? throw new UsageException($"horizon is {horizon}. By {cadence.Window} it must be from 1 to {most}.")
            : request with { Window = cadence.Window, Measure = measure, Horizon = horizon };
    }

    public Task<Forecast> RunAsync(ForecastRequest request, CancellationToken cancel)
    {
        request = Complete(request);
        var asOf = request.AsOf is { } date ? EventTime.Day(date) : history.End(cancel);
        var key = JsonSerializer.Serialize(new
        {
            request.By,
            request.Where,
            request.Measure,
            request.Window!.Name,
            request.Horizon,
            request.AsOf,
            Day = asOf,
            Stock = panels.StockVersion(request, cancel),
        });
        return (request.By.Count == 0 ? small : large)
            .GetAsync(key, asOf, request.Staleness, () => Compute(request, asOf, cancel), cancel);
    }

    public async Task<ForecastAnswer> AnswerAsync(ForecastRequest request, CancellationToken cancel)
    {
        var forecast = await RunAsync(request, cancel);
        var dimensions =
            request.By.Union(forecast.Series.Any(series => series.Labels[^1] is not null) ? ["currency"] : []).ToList();
        var storeLabel = dimensions.IndexOf("store");
        DateTimeOffset StartOf(string?[] labels, int ahead) =>
            forecast.Zones(storeLabel < 0 ? null : labels[storeLabel])
            .ToInstant(forecast.Periods.Date(forecast.Periods.Known + ahead).ToDateTime(TimeOnly.MinValue));
        var rows = forecast.Series.SelectMany(series => series.Bands.Select((band, ahead) => (object?[])
        [
            .. series.Labels.Take(dimensions.Count),
            StartOf(series.Labels, ahead),
            Figure.Of(band.Forecast), Figure.Of(band.Low), Figure.Of(band.High),
        ]));
        return new ForecastAnswer(
            new ResultTable([.. dimensions, ResultTable.WindowStart, "forecast", "low", "high"], [.. rows]),
            forecast.Backtest);
    }

    public void Dispose()
    {
        large.Dispose();
        small.Dispose();
    }

    private Forecast Compute(ForecastRequest request, long asOf, CancellationToken cancel)
    {
        var (builder, panel, _) = panels.Read(request, asOf, cancel);
        if ((long)panel.Series.Count * panel.Periods.Horizon > MostRows)
        {
            throw new RefusalException(
                $"That makes more than {MostRows} rows. Forecast by fewer dimensions, or less far ahead.");
        }

        var result = panel.Series.Any(series => series.Values.Any(float.IsFinite))
            ? Forecaster.Run(panel, cancel)
            : new Prediction([.. panel.Series.Select(_ => (Band[]?)null)], [], 0, 0);
        var finished = builder.Finish(panel, result)
            .Select(series => (series.Series.Labels, series.Bands))
            .OrderByDescending(series => series.Bands.Sum(band => band.Forecast));
        return new Forecast(
            panel.Periods, [.. finished], history.Zones(asOf, cancel), Backtest(request, panel, result));
    }

    /// <summary>
    /// Amounts in different currencies have no common mean, so there the errors are given only as ratios.
    /// </summary>
    private static ResultTable Backtest(ForecastRequest request, Panel panel, Prediction result)
    {
        var label = request.By.Union(["currency"]).ToList().IndexOf("currency");
        var currencies = request.Measure == "revenue"
            ? panel.Series.Select(series => series.Labels[label]).Distinct().ToList()
            : [];
        var naive = result.Scores.Select(score => score.MeanError).FirstOrDefault();
        var rows = result.Scores.Select(score => new object?[]
        {
            score.Method,
            score.IsUsed,
            currencies.Count > 1 ? null : Figure.Of(score.MeanError),
            currencies is [var only] ? only : null,
            Figure.Of(score.Share, 4),
            naive > 0 ? Figure.Of(score.MeanError / naive, 3) : null,
            Figure.Of(score.Coverage, 3),
            result.Trials,
            Figure.Date(panel.Periods.Start(result.FirstTrialPeriod)),
        });
        return new ResultTable(
            ["method", "used", "mae", "currency", "wape", "vs_naive", "coverage", "values", "tested_from"], [.. rows]);
    }
}
