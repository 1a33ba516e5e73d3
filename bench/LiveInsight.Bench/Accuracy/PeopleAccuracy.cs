using System.Globalization;
using LiveInsight.Tests.Support;

namespace LiveInsight.Bench.Accuracy;

/// <summary>
/// Needs the CSV files of github.com/tomas-fryza/probe-request-project under <c>probe-requests</c>. Of the days with a
/// class, every second one was used to fit the estimate, and the others are scored.
/// </summary>
internal sealed class PeopleAccuracy() : Benchmark("people", "people, uncalibrated, against a room's true head count")
{
    private const int SmallestClass = 5;

    public override bool RunsByDefault => false;

    public override async Task RunAsync(BenchRun run)
    {
        var files =
            Directory.GetFiles(MeasuredProgram.RealData(run, "probe-requests"), "*.csv", SearchOption.AllDirectories)
            .Select(file => (Path: file, Truth: TruthOf(file)))
            .Where(file => file.Truth.Count > 0)
            .GroupBy(file => file.Truth.Keys.Min(StringComparer.Ordinal)![..10])
            .OrderBy(day => day.Key, StringComparer.Ordinal)
            .Where((_, index) => index % 2 == 1)
            .SelectMany(day => day)
            .ToList();
        var windows = new List<(double Truth, double People, double Peak)>();
        foreach (var (path, truth) in files)
        {
            using var program = new MeasuredProgram();
            await program.IngestAsync(path, "--map", "time=datetime", "--map", "device=src");
            var rows =
                await program.RowsAsync("query", "traffic", "--window", "5m", "--measures", "people,peak_occupancy");
            windows.AddRange(
                from row in rows
                where truth.ContainsKey(row.Text("window_start")![..16])
                select (truth[row.Text("window_start")![..16]], (double)row.Number("people"),
                    (double)row.Number("peak_occupancy")));
        }

        var occupied = windows.FindAll(window => window.Truth >= 1);
        BenchRun.Report("True mean", windows.Average(window => window.Truth), "people",
            $"{windows.Count} windows of {files.Count} files");
        run.AtMost(
            "Mean error of people", windows.Average(window => Math.Abs(window.People - window.Truth)), "people", 2.2);
        BenchRun.Report("The same while anyone is there",
            occupied.Average(window => Math.Abs(window.People - window.Truth)), "people");
        BenchRun.Report(
            "Mean error of peak_occupancy", windows.Average(window => Math.Abs(window.Peak - window.Truth)), "people");
        BenchRun.Report("Windows in which people is above 30", windows.Count(window => window.People > 30), "");
    }

    /// <summary>The mean head count of each five minutes; nothing for a day with no class.</summary>
    private static Dictionary<string, double> TruthOf(string file)
    {
        var counts = File.ReadLines(file).Skip(1).Select(line => line.Split(';'))
            .Where(cells => cells[0].Length >= 16 && double.TryParse(cells[^1], CultureInfo.InvariantCulture, out _))
            .ToLookup(
                cells => $"{cells[0][..10]}T{cells[0][11..15]}{(cells[0][15] < '5' ? '0' : '5')}",
                cells => double.Parse(cells[^1], CultureInfo.InvariantCulture));
        return counts.Any(window => window.Max() >= SmallestClass)
            ? counts.ToDictionary(window => window.Key, Enumerable.Average)
            : [];
    }
}
