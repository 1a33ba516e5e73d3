using System.Diagnostics;
using System.Text;
using System.Threading.Channels;
using LiveInsight.Tests.Alerts;

namespace LiveInsight.Bench;

internal sealed class AlertLatency()
    : Benchmark("alert-latency", "From posting the sale that takes an item low to a webhook's receiving the alert")
{
    public override async Task RunAsync(BenchRun run)
    {
        var arrivals = Channel.CreateUnbounded<(long At, string Body)>();
        await using var receiver = await WebhookReceiver.StartAsync();
        receiver.Answer = (_, body) => arrivals.Writer.TryWrite((Stopwatch.GetTimestamp(), body)) ? 200 : 503;
        using var sandbox = new Sandbox();
        sandbox.Configure(
            $"alerts:\n  subscribers:\n    bench:\n      webhook: {receiver.Url}\n      rules: [low-stock]");
        using var server = await ServerProcess.Serve(sandbox);
        async Task Post(string kind, string body) =>
            (await server.Http.PostAsync($"/api/v1/{kind}", new StringContent(body, Encoding.UTF8, "application/json")))
                .EnsureSuccessStatusCode();

        var items = Enumerable.Range(0, Math.Max(5, run.Scaled(100))).ToList();
        await Post("stock",
            $"[{string.Join(',', items.Select(item => $$"""{"store":"North","sku":"S{{item}}","on_hand":11}"""))}]");
        var delays = new List<double>();
        foreach (var item in items)
        {
            var sent = Stopwatch.GetTimestamp();
            await Post(
                "sales", $$"""{"transaction":"T{{item}}","store":"North","sku":"S{{item}}","quantity":1,"amount":2}""");
            var (at, body) = await arrivals.Reader.ReadAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(1));
            BenchRun.Agree("the item alerted", body.Contains($"Item S{item} at", StringComparison.Ordinal), true);
            delays.Add(Stopwatch.GetElapsedTime(sent, at).TotalMilliseconds);
        }

        BenchRun.Report("the first, just after launch", delays[0], "ms");
        BenchRun.Report("median of the others", BenchRun.Median(delays.Skip(1)), "ms");
        run.AtMost("99th percentile of the others", BenchRun.Percentile(delays.Skip(1), 0.99), "ms", 1000);
    }
}
