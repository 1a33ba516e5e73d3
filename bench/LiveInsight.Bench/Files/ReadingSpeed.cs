using System.Diagnostics;
using System.Globalization;
using LiveInsight.Tests.Files;

namespace LiveInsight.Bench;

internal sealed class ReadingSpeed()
    : Benchmark("reading", "Parsing and mapping a shop's year ten times over, with no store behind it")
{
    public override Task RunAsync(BenchRun run)
    {
        using var sandbox = new Sandbox();
        var readers = ReaderHarness.Create();
        var days = run.Data is { } data ? readers.FilesAt(Path.Combine(data, "online-retail")) : Generate(sandbox);
        var passes = run.Scaled(10);
        using (var joined = File.Create(sandbox.PathOf("joined.csv")))
        {
            foreach (var day in Enumerable.Repeat(days, passes).SelectMany(year => year))
            {
                joined.Write(File.ReadAllBytes(day));
            }
        }

        long Measure(string what, IEnumerable<string> paths)
        {
            long lines = 0;
            var seconds = Enumerable.Range(0, run.Repeats).Select(_ =>
            {
                var started = Stopwatch.GetTimestamp();
                lines = paths.Sum(path =>
                {
                    using var file = readers.Open(path, new ReadOptions());
                    return file.Read().Sum(part => (long)part.Parcel.Count);
                });
                return Stopwatch.GetElapsedTime(started).TotalSeconds;
            }).ToList();
            BenchRun.Report(
                what, BenchRun.Median(seconds), "s", string.Create(CultureInfo.InvariantCulture, $"{lines:N0} lines"));
            return lines;
        }

        BenchRun.Agree("lines", Measure("one file", [sandbox.PathOf("joined.csv")]),
            Measure("a file a day", Enumerable.Repeat(days, passes).SelectMany(year => year)));
        return Task.CompletedTask;
    }

    private static List<string> Generate(Sandbox sandbox)
    {
        var random = new Random(1);
        string Line(int day, int line, int item) => string.Create(
            CultureInfo.InvariantCulture,
            $"{day}{line / 20:000},{20_000 + item},SOME ORNAMENT OF KIND "
            + $"{item},{1 + (item % 12)},{new DateTime(2011, 1, 1).AddDays(day).AddMinutes(line / 20):yyyy-MM-dd HH:mm:ss},"
                + $"{item / 400m:0.00},{12_000 + (line / 20)}.0,United Kingdom\n");
        return [.. Enumerable.Range(0, 305).Select(day => sandbox.Write(
            $"days/{day}.csv",
            "InvoiceNo,StockCode,Description,Quantity,InvoiceDate,UnitPrice,CustomerID,Country\n"
                + string.Concat(Enumerable.Range(0, 1_777).Select(line => Line(day, line, random.Next(4_000))))))];
    }
}
