using System.Text;

namespace LiveInsight.Bench;

internal sealed class StreamizBenchmark() : Benchmark("streamiz", "Avro from Kafka to committed views, beside Streamiz")
{
    // Streamiz would take minutes over all the messages, so it gets the first part.
    private const int StreamizShare = 30;

    public override async Task RunAsync(BenchRun run)
    {
        await using var registry = await RegistryStandIn.StartAsync();
        using var topics = new SalesTopics(registry);
        var data = RetailData.Of(run);
        var all = await topics.FillAsync("all", MessageFormat.Avro, data.Tenfold, data.Lines * 10);
        var part = await topics.FillAsync("part", MessageFormat.Avro, data.Tenfold, all.Count / StreamizShare);
        var expected = "";
        await topics.ServeAsync(part, inspect: async server => expected = await TotalsAsync(server));

        List<double> ours = [], streamiz = [];
        for (var repeat = 0; repeat < run.Repeats; repeat++)
        {
            ours.Add(all.Count / (await topics.ServeAsync(all)).Seconds);
            var (rate, totals) = await StreamizViews.RunAsync(topics.Kafka, part.Name, part.Count);
            BenchRun.Agree("the views' rows, revenue and transactions", expected, totals);
            streamiz.Add(rate);
        }

        BenchRun.Report($"LiveInsight, {all.Count:N0} messages", BenchRun.Median(ours), "a second");
        BenchRun.Report($"Streamiz, {part.Count:N0} messages, nothing durable", BenchRun.Median(streamiz), "a second");
        run.AtLeast("LiveInsight against Streamiz", BenchRun.Median(ours) / BenchRun.Median(streamiz), "times", 5);
    }

    private static async Task<string> TotalsAsync(ServerProcess server)
    {
        var totals = new StringBuilder();
        foreach (var view in StreamizViews.Views)
        {
            var grouping = $"by={string.Join(',', view.By)}&window={view.Window}";
            var rows = await server.Json($"/api/v1/query/sales?{grouping}&measures=revenue,transactions");
            totals.Append(StreamizViews.Describe(
                view, [.. rows.EnumerateArray().Select(row => (row.Number("revenue"), row.Number("transactions")))]));
        }

        return totals.ToString();
    }
}
