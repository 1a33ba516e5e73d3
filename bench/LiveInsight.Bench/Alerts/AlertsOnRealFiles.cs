using LiveInsight.Tests.Alerts;

namespace LiveInsight.Bench;

internal sealed class AlertsOnRealFiles() : Benchmark(
    "alert-counts", "The alerts that the sales rules would have raised, had real files come in live")
{
    public override bool RunsByDefault => false;

    public override async Task RunAsync(BenchRun run)
    {
        var data = run.Data ?? throw new UsageException("alert-counts reads real files. Give their folder with --data.");
        foreach (var name in new[] { "exports/bakery.csv", "bangalore" })
        {
            using var sandbox = new Sandbox();
            await sandbox.Json("ingest", Path.Combine(data, name));
            var days = await sandbox.Rows("query", "sales", "--window", "day", "--measures", "lines");
            var stores = (await sandbox.Rows("query", "sales", "--by", "store", "--measures", "lines")).Length;
            var from = days[0].GetProperty("window_start").GetDateTimeOffset();
            var span = (days[^1].GetProperty("window_start").GetDateTimeOffset().AddDays(1) - from) * Math.Min(1, run.Scale);

            await using var replay = await RuleReplay.StartAsync(sandbox);
            replay.Run(from, from + span);
            var alerts = replay.Alerts;
            BenchRun.Report($"{name}: alerts", alerts.Count / (stores * span.TotalDays / 7), "/store/wk",
                $"{alerts.Count} in {span.Days} days, {stores} store(s)");
            foreach (var rule in alerts.GroupBy(alert => alert.Rule))
            {
                var example = rule.ElementAt(rule.Count() / 2);
                BenchRun.Report($"  {rule.Key}", rule.Count(), "alerts",
                    FormattableString.Invariant($"such as on {example.OpenedAt:yyyy-MM-dd}: {example.Finding.Message}"));
            }
        }
    }
}
