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

    internal static string Message(
        string located, string heard, string accessPoint, string address, string secret = "hush") => $$$"""
        {"version": "3.0", "secret": "{{{secret}}}", "type": "WiFi", "data": {"networkId": "L_42", "observations": [
          {"clientMac": "{{{located}}}", "ipv4": "{{{address}}}", "userId": "someone@example.com", "locations": [
            {"time": "2024-03-05T12:00:00Z", "x": "NaN", "y": null, "lat": 40.5, "lng": "-3.5", "floorPlanId": "g_1",
             "rssiRecords": [{"apMac": "00:00:5e:00:53:fe", "rssi": -85}, {"apMac": "{{{accessPoint}}}", "rssi": "-52"}]},
            {"time": "2024-03-05T12:06:00Z", "lat": 40.5, "lng": -3.5, "floorPlanId": "g_1", "rssiRecords": []}],
           "latestRecord": {"time": "2024-03-05T12:06:00Z", "nearestApMac": "{{{accessPoint}}}", "nearestApRssi": "-60"}},
          {"clientMac": "{{{heard}}}", "locations": [],
           "latestRecord": {"time": "2024-03-05T12:01:00Z", "nearestApMac": "{{{accessPoint}}}", "nearestApRssi": -88}},
          {"clientMac": "{{{heard}}}", "locations": null, "latestRecord": {"time": "{{{heard}}}"}},
          7]}}
        """;

    /// <summary>A beacon's raw data can hold its address too.</summary>
    internal static string Bluetooth(string device, string accessPoint) => $$$"""
        {"version": "3.0", "secret": "hush", "type": "Bluetooth", "data": {
          "networkId": "L_42", "startTime": "2024-03-06T12:00:00Z", "endTime": "2024-03-06T12:10:00Z",
          "reportingAps": [{"serial": "Q000-0000-0000", "mac": "{{{accessPoint}}}", "name": "", "tags": [], "floorPlan": null}],
          "observations": [
            {"clientMac": "{{{device}}}", "name": "someone@example.com",
             "bleBeacons": [{"bleType": "unknown", "rawData": "09ff0000{{{device.Replace(":", "")}}}"}],
             "locations": [{"time": "2024-03-06T12:00:00Z", "lat": 40.5, "lng": -3.5, "variance": 2.5,
               "floorPlan": {"id": "g_1", "name": "Ground floor", "x": 4.5, "y": 9},
               "rssiRecords": [{"apMac": "{{{accessPoint}}}", "rssi": -60}]}]},
            {"clientMac": "00:00:5e:00:53:04", "name": "", "bleBeacons": [], "locations": [],
             "latestRecord": {"time": "2024-03-06T12:09:00Z", "nearestApMac": "{{{accessPoint}}}", "nearestApRssi": -70}}]}}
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
        async Task<HttpStatusCode> StatusOf(string body) =>
            (await server.Http.PostAsync("/api/v1/meraki", new StringContent(body))).StatusCode;

        Assert.Equal("1a2b3c", await server.Http.GetStringAsync("/api/v1/meraki"));
        Assert.Equal(HttpStatusCode.Forbidden, await StatusOf(message.Replace("hush", "guess")));
        Assert.Equal(HttpStatusCode.Forbidden, await StatusOf("[]"));
        Assert.Equal(HttpStatusCode.BadRequest, await StatusOf(message.Replace("3.0", "2.0")));
        Assert.Equal(HttpStatusCode.BadRequest, await StatusOf(message[..200]));

        Assert.Equal(Ledger.Of(3, 0, 2), (await server.Post("/api/v1/meraki", message)).AsLedger());
        Assert.Equal(Ledger.Of(0, 3, 2), (await server.Post("/api/v1/meraki", message)).AsLedger());
        Assert.Equal(
            ["Arcade Ground Shoes door 1 0 480", "Arcade - Entrance door 0 1 -"],
            await server.Lines("traffic?by=venue,zone,area,sensor&measures=visitors,passersby,avg_dwell_seconds"));

        Assert.Equal(
            Ledger.Of(2, 0, 0),
            (await server.Post("/api/v1/meraki", Bluetooth("00:00:5e:00:53:03", "00:00:5e:00:53:ff"))).AsLedger());
        Assert.Equal(
            ["Ground Shoes door 1", "- Entrance door 1"],
            (await server.Lines("traffic?by=zone,area,sensor&measures=devices&from=2024-03-06"))
                .OrderDescending(StringComparer.Ordinal));
    }
}
