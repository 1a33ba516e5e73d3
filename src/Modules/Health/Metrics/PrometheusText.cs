using System.Diagnostics.Metrics;
using System.Globalization;
using System.Text;

namespace LiveInsight.Health;

/// <summary>Prometheus's text format, version 0.0.4.</summary>
internal static class PrometheusText
{
    public const string MediaType = "text/plain; version=0.0.4; charset=utf-8";

    public static string Labels(IEnumerable<(string Name, string Value)> tags)
    {
        var pairs = tags.Select(
            tag => $"{Name(tag.Name)}=\"{Escape(tag.Value).Replace("\"", "\\\"", StringComparison.Ordinal)}\"");
        return string.Join(',', pairs) is { Length: > 0 } list ? $"{{{list}}}" : "";
    }

    public static string Write(IEnumerable<Metric> metrics)
    {
        var text = new StringBuilder();
        foreach (var family in metrics
            .GroupBy(metric => Family(metric.Instrument))
            .OrderBy(family => family.Key.Name, StringComparer.Ordinal))
        {
            var (name, type) = family.Key;
            var help = Escape(family.First().Instrument.Description ?? name);
            text.Append(CultureInfo.InvariantCulture, $"# HELP {name} {help}\n# TYPE {name} {type}\n");
            foreach (var metric in family.DistinctBy(metric => metric.Labels)
                .OrderBy(metric => metric.Labels, StringComparer.Ordinal))
            {
                if (type == "summary")
                {
                    text.Append(CultureInfo.InvariantCulture, $"{name}_count{metric.Labels} {metric.Count}\n");
                }

                text.Append(
                    CultureInfo.InvariantCulture,
                    $"{name}{(type == "summary" ? "_sum" : "")}{metric.Labels} {metric.Value}\n");
            }
        }

        return text.ToString();
    }

    private static (string Name, string Type) Family(Instrument instrument)
    {
        var name = Name(instrument.Name) + (instrument.Unit == "s" ? "_seconds" : "");
        return MeterReader.Is(instrument, typeof(Counter<>)) || MeterReader.Is(instrument, typeof(ObservableCounter<>))
            ? (name + "_total", "counter")
            : (name, MeterReader.Is(instrument, typeof(Histogram<>)) ? "summary" : "gauge");
    }

    private static string Name(string name) =>
        string.Concat(name.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'));

    private static string Escape(string text) =>
        text.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\n", "\\n", StringComparison.Ordinal);
}
