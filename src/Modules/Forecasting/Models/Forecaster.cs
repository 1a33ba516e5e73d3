namespace LiveInsight.Forecasting.Models;

internal readonly record struct Band(double Forecast, double Low, double High);

/// <summary>How one method did on periods that it had not seen.</summary>
/// <param name="Share">The total absolute error as a share of the total sold.</param>
/// <param name="Coverage">The share of values inside the interval; only for the method that is used.</param>
internal sealed record Score(string Method, bool IsUsed, double MeanError, double? Share, double? Coverage);

/// <param name="Bands">For each series, one for each period; null for a series that has stopped selling.</param>
/// <param name="Trials">The number of values that the scores rest on.</param>
internal sealed record Prediction(
    IReadOnlyList<Band[]?> Bands, IReadOnlyList<Score> Scores, int Trials, int FirstTrialPeriod);

/// <summary>
/// Tries each method on the latest finished periods, forecasts with the best, and takes the intervals from its errors
/// there.
/// </summary>
internal sealed class Forecaster
{
    private const int MostTrials = 150_000;

    private static readonly Method Naive = new("seasonal naive", null);
    private static readonly Method Rule = new("seasonal rule", 0);
    private static readonly Method Blended = new("rule and boosted model", 0.6);
    private static readonly Method WithMedian = new("model and yearly median", 0.6, YearlyMedian.Share);

    private readonly Panel panel;
    private readonly Periods periods;
    private readonly Cadence cadence;
    private readonly Seasons seasons;
    private readonly Correction correction;
    private readonly bool usesMedian;
    private readonly CancellationToken cancel;

    private Forecaster(Panel panel, CancellationToken cancel)
    {
        (this.panel, periods, cadence, this.cancel) = (panel, panel.Periods, panel.Periods.Cadence, cancel);
        seasons = new Seasons(panel);
        correction = new Correction(panel, seasons);
        usesMedian = YearlyMedian.ImprovesRule(panel, seasons, cancel);
    }

    /// <summary>Further ahead than this, last year's pattern would reach past the origin of a trial.</summary>
    private int Reach => Math.Min(periods.Horizon, cadence.Year / 2);

    public static Prediction Run(Panel panel, CancellationToken cancel) => new Forecaster(panel, cancel).Run();

    private Prediction Run()
    {
        // Once there is a year to look back on, the forecasts that had none say little about those to come.
        var end = 1 + panel.Series.Max(series => Array.FindLastIndex(series.Values, float.IsFinite));
        var first = end > cadence.Year + cadence.Cycle ? cadence.Year + 1 : Math.Min(2 * cadence.Cycle, (end + 1) / 2);
        var trialStart = Math.Max(first, end - Math.Max(cadence.Trial, Reach));
        trialStart = trialStart - first < cadence.Trial && end - first >= cadence.Trial
            ? (first + end) / 2
            : trialStart;

        var examples = trialStart - first >= cadence.Trial / 2 ? correction.Examples(first, Reach, cancel) : [];
        var model = Correction.Train(examples, trialStart);
        var trials = Try(model, trialStart, end);
        Method[] methods = model is null ? [Rule, Naive] : [Rule, Naive, usesMedian ? WithMedian : Blended];

        // A short trial can flatter seasonal naive, which has to win clearly.
        var best = methods.MinBy(method => trials.Sum(trial => trial.Error(method)) * (method == Naive ? 1.1 : 1))!;
        var intervals = new Intervals(
            [.. trials.Select(trial => (trial.Ahead, trial.Of(best), trial.Spread, trial.Actual))], cadence.Cycle);
        model = best.ModelShare > 0 ? Correction.Train(examples, end) : null;

        bool IsInside(Trial trial) =>
            intervals.Around(trial.Of(best), trial.Spread, trial.Ahead) is var band && trial.Actual >= band.Low
                && trial.Actual <= band.High;

        var sold = trials.Sum(trial => trial.Actual);
        var scores = methods.Where(_ => trials.Count > 0).OrderBy(method => method != Naive).Select(method => new Score(
            method.Name,
            method == best,
            trials.Average(trial => trial.Error(method)),
            sold > 0 ? trials.Sum(trial => trial.Error(method)) / sold : null,
            method == best ? trials.Average(trial => IsInside(trial) ? 1.0 : 0) : null));
        return new Prediction(
            [.. panel.Series.Select(series => Forecast(series, best, model, intervals))], [.. scores], trials.Count,
            trialStart);
    }

    private List<Trial> Try(Booster? model, int start, int end)
    {
        const int Origins = 6;
        var origins = Enumerable.Range(0, Origins)
            .Select(step => start + (step * (end - start) / Origins))
            .Distinct()
            .Where(origin => origin > 0)
            .ToList();
        var stride =
            1 + (int)((long)panel.Series.Count * origins.Sum(origin => Math.Min(Reach, end - origin)) / MostTrials);
        var trials = new List<Trial>();
        foreach (var series in panel.Series.Where((_, index) => index % stride == 0))
        {
            cancel.ThrowIfCancellationRequested();
            var seasonal = seasons.Of(series);
            foreach (var outlook in origins.Select(origin => new Outlook(seasonal, cadence, origin))
                .Where(outlook => outlook.Seen > 0))
            {
                var ahead = Ahead(seasonal, outlook, model, Math.Min(Reach, end - outlook.Origin));
                trials.AddRange(ahead
                    .Select(trial => trial with { Actual = series.Values[outlook.Origin + trial.Ahead] })
                    .Where(trial => !double.IsNaN(trial.Actual)));
            }
        }

        return trials;
    }

    /// <summary>Empty for a series that has stopped selling, and is not expected back.</summary>
    private List<Trial> Ahead(Seasonal seasonal, Outlook outlook, Booster? model, int count)
    {
        var estimates = Enumerable.Range(outlook.Origin, count).Select(outlook.At).ToList();
        var median = usesMedian ? new YearlyMedian(seasonal, outlook, cadence) : null;
        return outlook.IsStopped
            || (outlook.Silence >= cadence.Memory && estimates.TrueForAll(estimate => estimate.Rule < 0.01)) ? [] :
        [
            .. estimates.Select((estimate, ahead) => new Trial(
                ahead, outlook.SeasonalNaive(outlook.Origin + ahead), estimate.Rule,
                correction.Of(model, seasonal, outlook, estimate, outlook.Origin + ahead),
                median?.At(outlook.Origin + ahead) ?? double.NaN, estimate.Spread, Actual: double.NaN)),
        ];
    }

    private Band[]? Forecast(Series series, Method method, Booster? model, Intervals intervals)
    {
        cancel.ThrowIfCancellationRequested();
        var seasonal = seasons.Of(series);

        // Seasonal naive and the median know nothing of holidays, and a backtest may have met none.
        bool MeetsHoliday(int period) =>
            seasons.Calendar.IsHoliday(period)
                || (period >= cadence.Year && seasons.Calendar.IsHoliday(period - cadence.Year));
        Method MethodFor(int period) =>
            !MeetsHoliday(period) ? method : method == Naive ? Rule : method with { MedianShare = 0 };

        return new Outlook(seasonal, cadence, periods.Known) is { Seen: > 0 } outlook
            && Ahead(seasonal, outlook, model, periods.Horizon) is { Count: > 0 } ahead
            ? [.. ahead.Select(
                trial => intervals.Around(trial.Of(MethodFor(periods.Known + trial.Ahead)), trial.Spread, trial.Ahead))]
            : null;
    }

    /// <param name="ModelShare">
    /// How much of the model's correction is added to the rule; null for seasonal naive.
    /// </param>
    /// <param name="MedianShare">The weight of the <see cref="YearlyMedian"/> against the rest.</param>
    private sealed record Method(string Name, double? ModelShare, double MedianShare = 0);

    private readonly record struct Trial(
        int Ahead, double Naive, double Rule, double Correction, double Median, double Spread, double Actual)
    {
        public double Of(Method method)
        {
            if (method.ModelShare is not { } share)
            {
                return Naive;
            }

            var corrected = Math.Max(0, Rule + (share * Correction));
            return double.IsNaN(Median) ? corrected : double.Lerp(corrected, Median, method.MedianShare);
        }

        public double Error(Method method) => Math.Abs(Actual - Of(method));
    }
}
