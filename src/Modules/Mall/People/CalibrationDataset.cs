namespace LiveInsight.Mall;

/// <summary>The factor that each venue's <c>people</c> is scaled by now, and how well it fits.</summary>
internal sealed class CalibrationDataset(Calibration calibration, IStore store, Venues venues) : RowDataset<Fit>(
    "calibration",
    ["venue", "source"],
    new("factor", fit => Math.Round((decimal)fit.Factor, 3)),
    new("error", fit => Math.Round((decimal)fit.Error, 2)),
    new("relative_error", fit => Math.Round((decimal)(fit.Error / fit.Mean), 3)),
    new("samples", fit => fit.Samples))
{
    protected override Query Complete(Query query) => query is { Window: null, From: null, To: null }
        ? query with { By = [.. query.By.Union(Dimensions)] }
        : throw new UsageException("calibration is of now, so it takes no window, from or to.");

    protected override IReadOnlyList<ResultRow<Fit>> Rows(Query query, CancellationToken cancel)
    {
        var fits = calibration.Fits(cancel);
        var names = store.Read(reader => venues.NamesOf(reader, fits.Keys), cancel);
        return
        [
            .. fits
                .Select(fit => new ResultRow<Fit>(
                    null, dimension => dimension == "venue" ? names.GetValueOrDefault(fit.Key) : fit.Value.Source,
                    fit.Value))
                .Where(row => Passes(query, row.Text, [.. Dimensions])),
        ];
    }
}
