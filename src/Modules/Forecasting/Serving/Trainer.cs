using System.Text.Json;
using LiveInsight.Forecasting.Customers;
using LiveInsight.Forecasting.Ordering;

namespace LiveInsight.Forecasting.Serving;

/// <summary>
/// Retrains on a schedule. A part that fails leaves its last good results in place, and holds up no other.
/// </summary>
internal sealed class Trainer(
    IForecasts forecasts, DemandPlanner planner, Segments segments, IRecommendations recommendations,
    KeptResults results, DataVersions versions, IPipeline pipeline, IStore store, ForecastingSettings settings,
    StatusBoard status, TimeProvider time) : IWorker
{
    private const string State = "forecasting.trained";

    // So much more or less history is worth a training ahead of time, as after a first large file or its undo.
    private const double LargeChange = 0.2;

    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(200);

    public string Name => "forecasting";

    public bool RunsOnce => true;

    public async Task RunAsync(CancellationToken cancel)
    {
        // Pauses follow the real clock: they leave the machine to a server that has just started, or is loading files.
        var pause = TimeSpan.FromTicks(Math.Clamp(settings.Every.Ticks / 10, ShortestPause.Ticks, LongestPause.Ticks));
        await Task.Delay(
            TimeSpan.FromMilliseconds(Math.Min(settings.StartAfter.TotalMilliseconds, int.MaxValue)),
            TimeProvider.System, cancel);
        while (true)
        {
            if (pipeline.Figures.Waiting < 10_000)
            {
                await TrainIfDueAsync(cancel);
            }

            await Task.Delay(pause, TimeProvider.System, cancel);
        }
    }

    private async Task TrainIfDueAsync(CancellationToken cancel)
    {
        var last = JsonSerializer.Deserialize<Training>(store.Read(reader => reader.GetState(State), cancel) ?? "null");
        var erasure = versions.Erasure(cancel);
        var now = new Training(
            time.GetUtcNow(), versions.SalesBefore(long.MaxValue, cancel), versions.Stock(cancel),
            JsonSerializer.Serialize(settings.Plans), Failed: false);
        if (last is null ? now.Data.Lines == 0 : !IsDue(last, now))
        {
            return;
        }

        var failures = new List<string>();
        try
        {
            TrainDemand(erasure, cancel);
        }
        catch (Exception error) when (!cancel.IsCancellationRequested)
        {
            failures.Add($"{KeptResults.Demand}: {error.Message}");
        }

        foreach (var (dataset, part, compute) in Parts(cancel))
        {
            try
            {
                results.Replace(dataset, part, await compute(), erasure);
            }
            catch (TooLittleHistoryException)
            {
                results.Replace(dataset, part, [], erasure);
            }
            catch (Exception error) when (!cancel.IsCancellationRequested)
            {
                failures.Add($"{$"{dataset} {part}".Trim()}: {error.Message}");
            }
        }

        store.Write(
            writer => writer.SetState(State, JsonSerializer.Serialize(now with { Failed = failures.Count > 0 })));
        status.Report(Name, failures.Count > 0 ? Condition.Degraded : Condition.Working, failures.Count > 0
            ? $"The last good results stay. {string.Join(' ', failures)}"
            : FormattableString.Invariant($"Trained at {now.At:yyyy-MM-dd HH:mm} UTC"));
    }

    private bool IsDue(Training last, Training now)
    {
        var isLargeChange = Math.Abs(now.Data.Lines - last.Data.Lines) > LargeChange * last.Data.Lines;
        var hasWaited = now.At - last.At >= (last.Failed ? settings.Every / 10 : settings.Every);
        var hasChanged = last with { At = now.At } != now;
        return last.Plans != now.Plans || isLargeChange || (hasWaited && hasChanged);
    }

    /// <summary>
    /// Each store's demand is stored as soon as it is known, so that only a few are in memory at a time.
    /// </summary>
    private void TrainDemand(long erasure, CancellationToken cancel)
    {
        var request = new ReorderRequest();
        var outdated = results.Parts(KeptResults.Demand);
        foreach (var plan in planner.Plan(request, planner.Stores(request, cancel), cancel))
        {
            results.Replace(KeptResults.Demand, KeptDemand.PartOf(plan.Store), [KeptDemand.Row(plan)], erasure);
            outdated.Remove(KeptDemand.PartOf(plan.Store));
        }

        outdated.ForEach(part => results.Replace(KeptResults.Demand, part, [], erasure));
    }

    private IEnumerable<(string Dataset, string Part, Func<Task<IEnumerable<KeptRow>>> Compute)> Parts(
        CancellationToken cancel)
    {
        static IEnumerable<KeptRow> Rows(ResultTable table) => table.Rows.Select(row => KeptRow.Of(table, row));

        // A plan that has left the settings has no rows, which clears its old ones.
        async Task<IEnumerable<KeptRow>> PlanAsync(string name)
        {
            if (!settings.Plans.TryGetValue(name, out var plan))
            {
                return [];
            }

            var table = (await forecasts.ForecastAsync(plan.Request(name), cancel)).Rows;
            return Rows(
                new ResultTable([.. table.Columns, "plan"], [.. table.Rows.Select(row => (object?[])[.. row, name])]));
        }

        foreach (var name in settings.Plans.Keys.Union(results.Parts(KeptResults.Forecasts)))
        {
            yield return (KeptResults.Forecasts, name, () => PlanAsync(name));
        }

        yield return (KeptResults.Segments, "", async () =>
            Rows(await segments.SalesAsync(Segments.Splits, null, null, cancel)));
        yield return (KeptResults.Recommendations, "", async () =>
            Rows(await recommendations.RecommendAsync(new RecommendRequest { All = true }, cancel)));
    }

    private sealed record Training(DateTimeOffset At, DataVersion Data, long Stock, string Plans, bool Failed);
}
