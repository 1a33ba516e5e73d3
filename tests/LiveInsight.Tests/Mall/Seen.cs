namespace LiveInsight.Tests.Mall;

/// <summary>A sighting for tests that go straight to the pipeline.</summary>
internal sealed record Seen(DateTimeOffset Time, string Device, string? Area = null)
{
    public string? Venue { get; init; }

    public string? Zone { get; init; }

    public string? Sensor { get; init; }

    public (decimal Latitude, decimal Longitude)? Point { get; init; }

    public int? Rssi { get; init; }

    public int? Dwell { get; init; }

    /// <summary>The same device in the same place, once a minute.</summary>
    public IEnumerable<Seen> For(int minutes) =>
        Enumerable.Range(0, minutes + 1).Select(minute => this with { Time = Time.AddMinutes(minute) });

    public static Submission Submission(TestServer server, Delivery delivery, IEnumerable<Seen> sightings)
    {
        static long Scaled(decimal? value) => value is null ? Column.Missing : Exact.From(value.Value);

        var (parcel, hasher) = (new Parcel(), server.Get<IDeviceHasher>());
        var batch = parcel.For(Sighting.Schema);
        foreach (var seen in sightings)
        {
            var row = batch.AddRows();
            batch.SetInstant(row, seen.Time);
            batch[EventColumns.Position, row] = row + 1;
            hasher.SetDevice(batch, row, seen.Device);
            batch.SetName(Sighting.Venue, row, seen.Venue);
            batch.SetName(Sighting.Zone, row, seen.Zone);
            batch.SetName(Sighting.Area, row, seen.Area);
            batch.SetName(Sighting.Sensor, row, seen.Sensor);
            (batch[Sighting.Latitude, row], batch[Sighting.Longitude, row]) =
                (Scaled(seen.Point?.Latitude), Scaled(seen.Point?.Longitude));
            (batch[Sighting.Rssi, row], batch[Sighting.Dwell, row]) = (Scaled(seen.Rssi), Scaled(seen.Dwell));
        }

        return new Submission(delivery, parcel) { IsStreamed = true };
    }
}

internal static class MallServer
{
    public static Task<Receipt> See(this TestServer server, params IEnumerable<Seen> sightings) =>
        server.Submit(Seen.Submission(server, new Delivery("test", "sightings"), sightings));

    /// <summary>The rows of a query over HTTP, each as its values joined by spaces; null is a dash.</summary>
    public static async Task<string[]> Lines(this TestServer server, string query) =>
    [
        .. (await server.Rows($"/api/v1/query/{query}"))
            .Select(row =>
                string.Join(' ',
                    row.EnumerateObject().Select(cell => cell.Value.ToString() is { Length: > 0 } text ? text : "-"))),
    ];

    public static string[] Lines(this ResultTable table) =>
        [.. table.Rows.Select(row => string.Join(' ', row.Select(ResultFormats.Text))).Order(StringComparer.Ordinal)];
}
