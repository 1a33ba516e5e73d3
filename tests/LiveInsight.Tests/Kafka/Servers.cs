using System.Text.Json;

namespace LiveInsight.Tests.Kafka;

/// <summary>What the Kafka tests ask of a server.</summary>
internal static class Servers
{
    public static Task Reaches(this TestServer server, Ledger ledger) =>
        Eventually.Equal(ledger, async () => (await server.Json("/api/v1/ledger")).AsLedger());

    public static Task Reaches(this ServerProcess server, Ledger ledger) =>
        Eventually.Equal(ledger, async () => (await server.Json("/api/v1/ledger")).AsLedger());

    public static ComponentStatus? Status(this TestServer server, string component) =>
        server.Get<StatusBoard>().All.FirstOrDefault(status => status.Component == component);

    public static async Task<string> Is(this TestServer server, string component, Condition condition)
    {
        ComponentStatus? status = null;
        await Eventually.True(
            () => (status = server.Status(component))?.Condition == condition, $"{component} being {condition}");
        return status!.Detail;
    }

    /// <summary>Such as "North 12.5, South 3".</summary>
    public static async Task<string> RevenueBy(this TestServer server, string dimension) => string.Join(
        ", ", (await server.Rows($"/api/v1/query/sales?by={dimension}"))
            .Select(row => $"{row.Text(dimension)} {row.GetProperty("revenue").GetRawText()}").Order());

    public static List<(string Position, string Reason)> Rejects(this TestServer server) =>
        [.. JsonSerializer.SerializeToElement(server.Get<IDeliveries>().Rejects(100), ResultFormats.Json)
            .EnumerateArray()
            .Select(row => ($"{row.Text("source")} {row.Text("position")}", row.Text("reason")!))];
}
