using System.Text.RegularExpressions;
using LiveInsight.Simulation;
using LiveInsight.Simulation.Demo;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Tests.Simulation;

public sealed partial class DemoTests : IDisposable
{
    private readonly Sandbox sandbox =
        new() { Adjust = services => services.AddSingleton(new DemoSize(Days: 1, Busyness: 0.2, OlderDays: 1)) };

    [Fact]
    public async Task Fills_a_scratch_folder_and_ignores_the_users_settings()
    {
        sandbox.Write("sales.csv", "time,store,amount\n2025-01-01T10:00,Real,5\n");
        sandbox.Configure("data: real-data\nnot_a_setting: 1\n");
        sandbox.Variables["LIVEINSIGHT_DATA"] = "other-data";
        string scratch;
        await using (var demo = await Start())
        {
            Assert.Contains(
                await demo.Rows("/api/v1/query/sales?by=store_type"), row => row.Text("store_type") == "Supermarket");
            Assert.Equal(0, (await demo.Json("/api/v1/ledger")).AsLedger().Rejected);
            Assert.NotEmpty(await demo.Rows("/api/v1/query/conversion?where=store=Central"));
            Assert.InRange((await demo.Rows("/api/v1/query/sales?measures=margin"))[0].Number("margin"), 0.2m, 0.6m);
            Assert.Equal(3, (await demo.Rows("/api/v1/query/sales?window=day&measures=lines")).Length);
            scratch = Folder().Match(demo.Log).Groups[1].Value;
            Assert.True(Directory.Exists(scratch));
        }

        Assert.False(Directory.Exists(scratch));
        Assert.Empty(Directory.GetDirectories(sandbox.Folder));
    }

    [Fact]
    public async Task Carries_on_in_its_own_folder_and_sends_nothing_twice()
    {
        Ledger first;
        await using (var demo = await Start("--data", "kept"))
        {
            first = (await demo.Json("/api/v1/ledger")).AsLedger();
        }

        await using var again = await Start("--data", "kept");
        var second = (await again.Json("/api/v1/ledger")).AsLedger();
        Assert.InRange(second.Accepted, first.Accepted, first.Accepted * 1.5);
        Assert.Equal(first.Duplicates, second.Duplicates);
    }

    [Fact]
    public async Task Refuses_real_data_and_real_settings()
    {
        var real = sandbox.Write("real/liveinsight.duckdb", "sales");
        var outcome = await sandbox.Run("demo", "--port", "0", "--data", "real");
        Assert.Equal(1, outcome.Exit);
        Assert.Contains("data that the demo did not make", outcome.Error);
        Assert.Equal([real], Directory.GetFileSystemEntries(sandbox.PathOf("real")));
        Assert.Equal(2, (await sandbox.Run("demo", "--port", "0", "--config", real)).Exit);
    }

    [Fact]
    public void Finds_a_region_whose_shops_are_open_at_every_hour_of_the_year()
    {
        var start = new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);
        Assert.All(Enumerable.Range(0, 365 * 48).Select(step => start.AddMinutes(30 * step)), now =>
            Assert.InRange(Region.TradingAt(now).Zone.ToLocal(now).TimeOfDay.TotalHours, 10, 17));
    }

    public void Dispose() => sandbox.Dispose();

    private async Task<TestServer> Start(params string[] args)
    {
        var demo = await TestServer.StartAsync(sandbox, ["demo", "--port", "0", .. args]);
        await Eventually.True(
            () => demo.Log.Contains("has arrived", StringComparison.Ordinal) || demo.Exit.IsCompleted);
        Assert.False(demo.Exit.IsCompleted, demo.Log);
        return demo;
    }

    [GeneratedRegex(@"--data (.+) \(removed")]
    private static partial Regex Folder();
}
