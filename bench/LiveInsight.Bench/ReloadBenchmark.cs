namespace LiveInsight.Bench;

internal sealed class ReloadBenchmark()
    : Benchmark("reload",
        "an export loaded again with 1% of its orders changed, and the undoing of two lines, beside its first load")
{
    public override async Task RunAsync(BenchRun run)
    {
        var data = RetailData.Of(run);
        using var files = new Sandbox();
        var edited = files.PathOf("edited.csv");
        File.WriteAllLines(edited, Edit(File.ReadLines(data.Tenfold)));
        var small = files.Write(
            "small.csv", "transaction,time,product,amount\nX1,2011-06-01 10:00,Tea,1\nX1,2011-06-01 10:00,Jam,2\n");
        List<double> first = [], again = [], undo = [];
        for (var repeat = 0; repeat < run.Repeats; repeat++)
        {
            using var store = new Sandbox();
            first.Add((await Measured.Run(store, "ingest", data.Tenfold)).Seconds);
            again.Add((await Measured.Run(store, "ingest", edited)).Seconds);
            await Measured.Run(store, "ingest", small);
            undo.Add((await Measured.Run(store, "undo", "3")).Seconds);
            if (repeat == 0)
            {
                using var fresh = new Sandbox();
                await Measured.Run(fresh, "ingest", edited);
                string[] totals = ["query", "sales", "--by", "country", "--format", "csv"];
                BenchRun.Agree("the totals by country", (await store.Run(totals)).Out, (await fresh.Run(totals)).Out);
            }
        }

        BenchRun.Report("First load", BenchRun.Median(first), "s");
        BenchRun.Report("Loaded again", BenchRun.Median(again), "s");
        BenchRun.Report("Undoing two lines, with the launch", BenchRun.Median(undo), "s");
        run.AtMost("Loaded again, against the first load", BenchRun.Median(again) / BenchRun.Median(first), "x", 1.5);
    }

    /// <summary>Gives the first line of every hundredth invoice another price.</summary>
    private static IEnumerable<string> Edit(IEnumerable<string> lines)
    {
        var invoices = new HashSet<string>();
        foreach (var line in lines)
        {
            var cells = line.Split(',');
            if (invoices.Add(cells[0]) && invoices.Count % 100 == 0)
            {
                cells[^3] = "1" + cells[^3].TrimStart('-');
            }

            yield return string.Join(',', cells);
        }
    }
}
