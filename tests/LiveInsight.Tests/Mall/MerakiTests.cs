using System.Net;

namespace LiveInsight.Tests.Mall;

public sealed class MerakiTests
{
    internal const string Settings = """
          meraki:
            validator: 1a2b3c
            secret: hush
            networks: {L_42: Arcade}
            floors: {g_1: Ground}
        """;

    internal static string Message(string located, string heard, string accessPoint, string address, string secret = "hush") => $$$"""
        {"version": "3.0", "secret": "{{{secret}}}", "type": "WiFi", "data": {"networkId": "L_42", "observations": [
          {"clientMac": "{{{located}}}", "ipv4": "{{{address}}}", "userId": "someone@example.com", "locations": [
            {"time": "2024-03-05T12:00:00Z", "x": "NaN", "y": null, "lat": 40.5, "lng": "-3.5", "floorPlanId": "g_1",
             "rssiRecords": [{"apMac": "00:00:5e:00:53:fe", "rssi": -85}, {"apMac": "{{{accessPoint}}}", "rssi": "-52"}]},
            {"time": "2024-03-05T12:06:00Z", "lat": 40.5, "lng": -3.5, "floorPlanId": "g_1", "rssiRecords": []}],
           "latestRecord": {"time": "2024-03-05T12:06:00Z", "nearestApMac": "{{{accessPoint}}}", "nearestApRssi": "-60"}},
          {"clientMac": "{{{heard}}}", "locations": [], "latestRecord": {"time": "2024-03-05T12:01:00Z", "nearestApMac": "{{{accessPoint}}}", "nearestApRssi": -88}},
          {"clientMac": "{{{heard}}}", "locations": null, "latestRecord": {"time": "{{{heard}}}"}},
          7]}}
        """;

    [Fact]
    public async Task The_receiver_validates_checks_the_secret_and_counts_a_repeated_post_once()
    {
        using var sandbox = new Sandbox();
        sandbox.Configure($$"""
            mall:
            {{Settings}}
              venues:
                Arcade:
                  areas:
                    Shoes: {latitude: [40, 41], longitude: [-4, -3]}
                  sensors:
                    "00:00:5e:00:53:ff": {name: door, area: Entrance}
            """);
        await using var server = await sandbox.Serve();
        var message = Message("00:00:5e:00:53:01", "00:00:5e:00:53:02", "00:00:5E:00:53:FF", "192.0.2.7");
        async Task<HttpStatusCode> StatusOf(string body) => (await server.Http.PostAsync("/api/v1/meraki", new StringContent(body))).StatusCode;

        Assert.Equal("1a2b3c", await server.Http.GetStringAsync("/api/v1/meraki"));
        Assert.Equal(HttpStatusCode.Forbidden, await StatusOf(message.Replace("hush", "guess")));
        Assert.Equal(HttpStatusCode.Forbidden, await StatusOf("[]"));
        Assert.Equal(HttpStatusCode.BadRequest, await StatusOf(message.Replace("3.0", "2.0")));
        Assert.Equal(HttpStatusCode.BadRequest, await StatusOf(message[..200]));

        Assert.Equal(Ledger.Of(3, 0, 2), (await server.Post("/api/v1/meraki", message)).AsLedger());
        Assert.Equal(Ledger.Of(0, 3, 2), (await server.Post("/api/v1/meraki", message)).AsLedger());
        Assert.Equal(
            ["Arcade Ground Shoes door 1 0 360", "Arcade - Entrance door 0 1 -"],
            await server.Lines("traffic?by=venue,zone,area,sensor&measures=visitors,passersby,avg_dwell_seconds"));
    }
}
