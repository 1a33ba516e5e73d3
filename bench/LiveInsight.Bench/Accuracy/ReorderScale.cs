using System.Diagnostics;
using static System.FormattableString;

namespace LiveInsight.Bench.Accuracy;

internal sealed class ReorderScale() : Benchmark(
    "reorder-scale", "reorder advice for 20 and for 200 stores of 3,000 items")
{
    private const int Days = 35;

    private static readonly DateOnly End = new(2025, 3, 1);

    public override bool RunsByDefault => false;

    public override async Task RunAsync(BenchRun run)
    {
        var items = run.Scaled(3000);
        var (few, many) = (await MeasureAsync(20, items), await MeasureAsync(200, items));
        BenchRun.Report("20 stores: processor time", few.Seconds, "s", Invariant($"{few.Megabytes:0} MB"));
        BenchRun.Report("200 stores: processor time", many.Seconds, "s");
        run.AtMost("200 stores against 20", many.Seconds / few.Seconds, "×", 12);
        run.AtMost("200 stores: peak memory", many.Megabytes, "MB", 1000);
    }

    private static async Task<(double Seconds, double Megabytes)> MeasureAsync(int stores, int items)
    {
        using var sandbox = new Sandbox();
        var random = new Random(1);
        var stocked = Enumerable.Range(0, stores * items)
            .Select(number => Invariant($"S{number / items},P{number % items}")).ToList();
        var sales = Enumerable.Range(-Days, Days).Select(day => Invariant($"{End.AddDays(day):O}T12:00:00"))
            .SelectMany(time => stocked.Where(_ => random.Next(5) == 0)
                .Select(item => Invariant($"{time},{item},{1 + random.Next(4)},2")));
        await File.WriteAllLinesAsync(sandbox.PathOf("sales.csv"), sales.Prepend("time,store,sku,quantity,unit_price"));
        await File.WriteAllLinesAsync(
            sandbox.PathOf("stock.csv"), stocked.Select(item =>
                Invariant($"{End.AddDays(-7):O},{item},{random.Next(20)}")).Prepend("time,store,sku,on_hand"));
        await sandbox.Json("ingest", "sales.csv", "stock.csv");

        using var process = Process.Start(new ProcessStartInfo(Machine.Program, ["reorder", "--format", "csv"])
        {
            WorkingDirectory = sandbox.Folder,
            RedirectStandardOutput = true,
        })!;
        var (rows, seconds, megabytes) = (-1, 0.0, 0.0);
        while (await process.StandardOutput.ReadLineAsync() is not null)
        {
            // The last reading is taken while the program still waits to write its last rows.
            if (++rows % 1000 == 0 && rows <= stocked.Count - 2000)
            {
                process.Refresh();
                (seconds, megabytes) = (process.TotalProcessorTime.TotalSeconds, process.PeakWorkingSet64 / 1e6);
            }
        }

        await process.WaitForExitAsync();
        BenchRun.Agree("rows of advice", rows, stocked.Count);
        return (seconds, megabytes);
    }
}
