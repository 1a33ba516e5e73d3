using System.Diagnostics;

namespace LiveInsight.Bench;

/// <summary>A chain's pages and receipts while its tills are selling.</summary>
internal class ChainBenchmark(string name, string store, double pageTargetMs)
    : Benchmark(name, $"a chain of 200 stores, 30,000 items and 20 million lines times --scale, on {store}")
{
    private const int PostsPerSecond = 10, OrdersPerPost = 5, OpeningsPerRepeat = 7, ReceiptsPerRepeat = 10;

    public ChainBenchmark()
        : this("chain", "the embedded store", 300)
    {
    }

    public override bool RunsByDefault => false;

    public override async Task RunAsync(BenchRun run)
    {
        using var sandbox = new Sandbox();
        await MeasureAsync(run, sandbox);
    }

    protected async Task MeasureAsync(BenchRun run, Sandbox sandbox)
    {
        var data = ChainData.Of(run);
        var sales = await Measured.Run(sandbox, "ingest", data.Sales);
        var changes = await Measured.Run(sandbox, "ingest", data.Changes);
        BenchRun.Report("Loading the sales", sales.Seconds, "s", FormattableString.Invariant($"{sales.PeakMb:0} MB"));
        BenchRun.Report("Loading the changed orders", changes.Seconds, "s");

        using var server = await ServerProcess.Serve(sandbox);
        var revenue = (await server.Json("/api/v1/query/sales?measures=revenue"))[0].Number("revenue");
        BenchRun.Agree("revenue", revenue, data.Revenue);

        using var closing = new CancellationTokenSource();
        var selling = SellAsync(server, data, closing.Token);
        await OpenPagesAsync(run, server);
        await FindReceiptsAsync(run, server, data);
        await closing.CancelAsync();
        await selling;
        run.AtMost("The server's peak memory, with its pages and training", Measured.Of(server.Id)!.PeakMb, "MB", 1000);
    }

    private static async Task SellAsync(ServerProcess server, ChainData data, CancellationToken closing)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1.0 / PostsPerSecond));
        for (var order = data.Orders; !closing.IsCancellationRequested; order += OrdersPerPost)
        {
            var orders = string.Concat(Enumerable.Range(order, OrdersPerPost).Select(data.NewOrder));
            using var csv = new StringContent($"{ChainData.Header}\n{orders}", null, "text/csv");
            (await server.Http.PostAsync("/api/v1/sales", csv, CancellationToken.None)).EnsureSuccessStatusCode();
            await timer.WaitForNextTickAsync(CancellationToken.None);
        }
    }

    private static async Task FindReceiptsAsync(BenchRun run, ServerProcess server, ChainData data)
    {
        var (random, times) = (new Random(1), new List<double>());
        for (var count = 0; count <= run.Repeats * ReceiptsPerRepeat; count++)
        {
            var (number, clock) = (ChainData.NumberOf(random.Next(data.Orders)), Stopwatch.StartNew());
            var found = (await server.Json($"/api/v1/receipts?id={number}")).EnumerateArray().Single();
            times.Add(clock.Elapsed.TotalMilliseconds);
            BenchRun.Agree("the receipt", found.Text("transaction"), number);
        }

        run.AtMost("p95 of one receipt by its number", BenchRun.Percentile(times.Skip(1), 0.95), "ms", 100);
    }

    /// <summary>Each opening is of another store or product. The first waits for training, and is told apart.</summary>
    private async Task OpenPagesAsync(BenchRun run, ServerProcess server)
    {
        Func<int, TradePage>[] pages =
        [
            _ => TradePage.Sales(),
            opening => TradePage.Store(ChainData.StoreName(opening)),
            opening => TradePage.Product(ChainData.ItemName(opening)),
        ];
        foreach (var page in pages)
        {
            var first = await page(0).OpenAsync(server);
            var cpuBefore = Measured.Of(server.Id)!.CpuSeconds;
            var openings = new List<(double Whole, (string Request, double Ms)[] Requests)>();
            while (openings.Count < run.Repeats * OpeningsPerRepeat)
            {
                openings.Add(await page(openings.Count + 1).OpenAsync(server));
            }

            var cpuMs = (Measured.Of(server.Id)!.CpuSeconds - cpuBefore) * 1000 / openings.Count;
            var slowest = openings.SelectMany(opening => opening.Requests)
                .GroupBy(request => request.Request.Split("=Article")[0], request => request.Ms)
                .MaxBy(BenchRun.Median)!;
            var p95 = BenchRun.Percentile(openings.Select(opening => opening.Whole), 0.95);
            run.AtMost($"p95 of the {page(0).Name} page", p95, "ms", pageTargetMs);
            BenchRun.Report("  its first opening", first.Whole, "ms");
            BenchRun.Report("  the server's CPU for each, with the intake meanwhile", cpuMs, "ms");
            BenchRun.Report("  its slowest request", BenchRun.Median(slowest), "ms", slowest.Key);
        }
    }
}

internal sealed class ChainOnPostgresBenchmark() : ChainBenchmark("chain-postgres", "PostgreSQL", 1000)
{
    public override async Task RunAsync(BenchRun run)
    {
        using var postgres = new PostgresServer(durable: true);
        using var sandbox = new Sandbox();
        sandbox.Variables["LIVEINSIGHT_DATABASE"] = postgres.NewDatabase();
        await MeasureAsync(run, sandbox);
    }
}
