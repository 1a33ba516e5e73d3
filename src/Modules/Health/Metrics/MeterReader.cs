using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using System.Globalization;

namespace LiveInsight.Health;

/// <param name="Labels">As Prometheus writes them, braces included.</param>
/// <param name="Count">How many measurements <paramref name="Value"/> is the sum of.</param>
internal sealed record Metric(Instrument Instrument, string Labels, double Value, long Count);

/// <summary>Gathers what every module reports on a meter named <c>LiveInsight.*</c>.</summary>
internal sealed class MeterReader : IDisposable
{
    private readonly MeterListener listener = new();
    private readonly ConcurrentDictionary<(Instrument, string Labels), Metric> metrics = new();
    private readonly Lock collecting = new();

    public MeterReader(IMeterFactory factory)
    {
        // Several servers can share a process, each with a factory of its own.
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Name.StartsWith("LiveInsight.", StringComparison.Ordinal)
                && (instrument.Meter.Scope ?? factory) == factory)
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<int>((instrument, value, tags, _) => Note(instrument, value, tags));
        listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Note(instrument, value, tags));
        listener.SetMeasurementEventCallback<double>((instrument, value, tags, _) => Note(instrument, value, tags));
        listener.Start();
    }

    public static bool Is(Instrument instrument, Type kind) => instrument.GetType().GetGenericTypeDefinition() == kind;

    public List<Metric> Collect()
    {
        lock (collecting)
        {
            // A series that is no longer reported, such as a partition that has moved, must not linger.
            foreach (var observed in metrics.Where(metric => metric.Value.Instrument.IsObservable))
            {
                metrics.TryRemove(observed.Key, out _);
            }

            listener.RecordObservableInstruments();
            return [.. metrics.Values];
        }
    }

    public void Dispose() => listener.Dispose();

    private void Note(Instrument instrument, double value, ReadOnlySpan<KeyValuePair<string, object?>> tags)
    {
        var labels = PrometheusText.Labels(
            tags.ToArray().Select(tag => (tag.Key, Convert.ToString(tag.Value, CultureInfo.InvariantCulture) ?? "")));
        var latest = new Metric(instrument, labels, value, 1);
        var adds = !instrument.IsObservable && !Is(instrument, typeof(Gauge<>));
        metrics.AddOrUpdate(
            (instrument, labels), latest,
            (_, sum) => adds ? sum with { Value = sum.Value + value, Count = sum.Count + 1 } : latest);
    }
}
