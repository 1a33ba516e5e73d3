using System.Numerics;

namespace LiveInsight.Health;

/// <summary>The <c>host</c> dataset. Its windows follow the data folder's time zone.</summary>
internal sealed class HostDataset(IStore store, IReferenceData reference) : IDataset
{
    public const string DatasetName = "host";

    public static readonly ViewDefinition View = new(
        "host-by-minute", DatasetName, "Load, heat and the pipeline's figures, per node and minute")
    {
        By = ["node"],
        Window = Window.Minute,
    };

    private static readonly ListedFacts<Slice> Facts = new(
        [("node", slice => slice.Node)],
        [.. HostMeasure.All.Select(
            (measure, index) =>
                (measure.Name, (Func<IReadOnlyList<Slice>, decimal?>)(slices => Merge(slices, measure, index))))]);

    public string Name => DatasetName;

    public IReadOnlyList<string> Dimensions => Facts.Dimensions;

    public IReadOnlyList<string> Measures => Facts.Measures;

    public ResultTable Run(Query query, CancellationToken cancel)
    {
        var zone = reference.Current.DefaultZone;
        long Instant(TimeBound? bound, long otherwise) =>
            bound is not { } at ? otherwise : at.IsWallClock ? zone.ToUtc(at.Micros) : at.Micros;

        // The store merges readings into slices that no window can cut, and these are merged into the windows.
        var micros = query.Window is { } cut
            ? (long)BigInteger.GreatestCommonDivisor(cut.Seconds, HostHistory.CoarsestGrain) * EventTime.MicrosPerSecond
            : long.MaxValue;
        var figures = string.Join(
            ", ", HostMeasure.All.Select(measure => $"{HostHistory.Merged(measure)}, {HostHistory.Weight(measure)}"));
        var slices = store.Read(
            reader => reader.Query(
                $"SELECT node, {reader.Divide("taken_at", micros)}, {figures} FROM {HostHistory.Table} "
                + "WHERE taken_at >= $1 AND taken_at < $2 GROUP BY 1, 2",
                row => new Slice(
                    row.Text(0)!,
                    row.Whole(1) * micros,
                    [.. HostMeasure.All.Select((_, index) => (row.Real(2 + (2 * index)), row.Real(3 + (2 * index))))]),
                Instant(query.From, 0),
                Instant(query.To, long.MaxValue)),
            cancel);
        return Facts.Answer(
            query, slices, query.Window is { } window ? slice => WindowStart(window, zone, slice.Start) : null);
    }

    private static DateTimeOffset WindowStart(Window window, Zone zone, long micros)
    {
        var offset = zone.OffsetAt(micros);
        var wall = window.Start((micros / EventTime.MicrosPerSecond) + offset) * EventTime.MicrosPerSecond;
        return window.IsCalendar
            ? zone.ToLocal(EventTime.At(zone.ToUtc(wall)))
            : EventTime.At(wall - (offset * EventTime.MicrosPerSecond), offset);
    }

    private static decimal? Merge(IReadOnlyList<Slice> slices, HostMeasure measure, int index)
    {
        var known = slices.Select(slice => slice.Figures[index]).Where(figure => figure.Value is not null).ToList();
        var merged = measure.IsPeak
            ? known.Max(figure => figure.Value)
            : known.Sum(figure => figure.Value * figure.Weight) / known.Sum(figure => figure.Weight);
        return known.Count == 0 ? null : (decimal)Math.Round(merged!.Value, 2);
    }

    private sealed record Slice(string Node, long Start, (double? Value, double? Weight)[] Figures);
}
