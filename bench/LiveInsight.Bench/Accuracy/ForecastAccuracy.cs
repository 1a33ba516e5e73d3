using System.Globalization;
using System.Text.Json;
using LiveInsight.Tests.Support;

namespace LiveInsight.Bench.Accuracy;

/// <summary>A benchmark of the <c>forecast</c> command. A series with no row is forecast to sell nothing.</summary>
internal abstract class ForecastAccuracy(string name, string description) : Benchmark(name, description)
{
    public override bool RunsByDefault => false;

    protected static DateOnly DateOf(string iso) => DateOnly.Parse(iso[..10], CultureInfo.InvariantCulture);

    protected static string Iso(DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);

    protected static Dictionary<(string Series, DateOnly Start), (double Forecast, double Low, double High)> Bands(
        JsonElement[] rows, Func<JsonElement, string> series) =>
        rows.ToDictionary(row => (series(row), DateOf(row.Text("window_start")!)),
            row => ((double)row.Number("forecast"), (double)row.Number("low"), (double)row.Number("high")));

    protected static void JudgeCoverage(BenchRun run, List<bool> covered)
    {
        var percent = 100.0 * covered.Count(isInside => isInside) / covered.Count;
        run.AtLeast("Values inside the 80% interval", percent, "%", 72);
        run.AtMost("Values inside the 80% interval", percent, "%", 88);
    }
}
