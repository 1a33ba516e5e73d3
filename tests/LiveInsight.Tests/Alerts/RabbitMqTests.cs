using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace LiveInsight.Tests.Alerts;

public sealed class RabbitMqTests
{
    private const string Project = "LiveInsight.ExampleSubscriber";

    /// <summary>In its own output folder: the tests' lacks the libraries that they take from ASP.NET.</summary>
    private static string Example =>
        Path.Combine(
            AppContext.BaseDirectory, "..", "..", Project, new DirectoryInfo(AppContext.BaseDirectory).Name, Project);

    [Fact]
    public async Task The_example_subscriber_gets_every_alert_and_offer_across_a_broker_restart_and_a_kill()
    {
        using var rabbit = new RabbitMqServer();
        using var sandbox = new Sandbox();
        await using var hooks = await WebhookReceiver.StartAsync();
        sandbox.Configure($"alerts:\n  subscribers:\n    own: {{webhook: '{hooks.Url}/own', rules: [low-stock]}}");
        Task<int> Posted() => Task.FromResult(
            hooks.Taken("/own").DistinctBy(post => post.Headers["webhook-id"]).Count());
        await rabbit.StartAsync();
        var heard = new SharedText();
        using var subscriber = RabbitMqServer.Launch(new ProcessStartInfo(Example, [rabbit.Url]), heard);
        Task<int> Heard() => Task.FromResult(Lines(heard).Count);
        try
        {
            await Eventually.True(() => heard.ToString().Contains('\n', StringComparison.Ordinal));
            Assert.True(heard.ToString().StartsWith("Listening", StringComparison.Ordinal), heard.ToString());
            using (var first = await ServerProcess.Serve(sandbox, "--rabbitmq", rabbit.Url))
            {
                await Count(first, 0..10, onHand: 5, openAfterwards: 10);
                await Eventually.Equal(10, Heard);
                await Eventually.Equal(10, Posted);
                Assert.DoesNotContain("travel in memory", first.Log);

                await rabbit.StopAsync();
                await Count(first, 10..20, onHand: 5, openAfterwards: 20);
                Assert.Equal(10, await Heard());
                first.Kill();
            }

            // It starts, and raises alerts, while the broker is still away.
            using var second = await ServerProcess.Serve(sandbox, "--rabbitmq", rabbit.Url);
            await Count(second, 5..15, onHand: 50, openAfterwards: 10);
            await Eventually.Equal(30, Posted);
            Assert.Contains("travel in memory", second.Log);
            await Eventually.True(() => second.Log.Contains("RabbitMQ at 127.0.0.1", StringComparison.Ordinal));
            Assert.DoesNotContain("guest:guest", second.Log);

            var crowd = "device,area\nelsewhere,Hats\n"
                + string.Concat(Enumerable.Range(0, 31).Select(number => $"phone {number},Shoes\n"));
            (await second.Http.PostAsync("/api/v1/sightings", new StringContent(crowd))).EnsureSuccessStatusCode();

            await rabbit.StartAsync();
            await Eventually.Equal(30, Heard);
            await Eventually.True(
                () => heard.ToString().Contains("offer default: Shoes is busy right now. There is more room in Hats."));
            var alerts = await LowStock(second);
            Assert.Equal(
                [.. alerts.Select(alert => $"raised {alert.Text("id")}").Order(),
                    .. alerts.Where(alert => alert.Text("state") == "resolved")
                        .Select(alert => $"resolved {alert.Text("id")}").Order()],
                Lines(heard).Order());
        }
        finally
        {
            subscriber.Kill();
        }
    }

    private static List<string> Lines(SharedText output) =>
        [.. output.ToString().Split('\n').Where(line => line.Contains(" low-stock", StringComparison.Ordinal))
            .Select(line => string.Join(' ', line.Split(' ')[..2]))];

    private static async Task<List<JsonElement>> LowStock(ServerProcess server) =>
        [.. (await server.Json("/api/v1/alerts?where=rule=low-stock")).EnumerateArray()];

    private static async Task Count(ServerProcess server, Range items, int onHand, int openAfterwards)
    {
        var counts = Enumerable.Range(items.Start.Value, items.End.Value - items.Start.Value)
            .Select(item => new { sku = $"S{item}", on_hand = onHand });
        (await server.Http.PostAsync(
            "/api/v1/stock", new StringContent(JsonSerializer.Serialize(counts), Encoding.UTF8, "application/json")))
            .EnsureSuccessStatusCode();
        await Eventually.Equal(
            openAfterwards, async () => (await LowStock(server)).Count(alert => alert.Text("state") == "open"));
    }
}
