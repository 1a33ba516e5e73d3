using System.Globalization;
using System.Text.Json;
using static LiveInsight.Core.Sighting;

namespace LiveInsight.Mall;

/// <summary>
/// Maps a Scanning API v3 message onto sightings: one for each location, or for the latest record of a device that too
/// few access points heard. Nothing else of an observation is read: it may hold addresses and user names.
/// </summary>
internal sealed class MerakiMessage(MerakiSettings settings, IDeviceHasher hasher, JsonElement data)
{
    private readonly string? venue = settings.Networks.GetValueOrDefault(data.Member("networkId").Text() ?? "");
    private readonly Parcel parcel = new() { DescribePosition = Describe };

    public Parcel Read()
    {
        foreach (var (index, observation) in data.Member("observations").Items().Index())
        {
            var latest = observation.Member("latestRecord");
            foreach (var fix in observation.Member("locations").Items().DefaultIfEmpty(latest))
            {
                Add(index + 1, observation.Member("clientMac").Text(), fix, latest);
            }
        }

        return parcel;
    }

    private static string Describe(long position) => FormattableString.Invariant($"observation {position}");

    private void Add(int position, string? device, JsonElement fix, JsonElement latest)
    {
        var stated = fix.Member("time").Text() ?? latest.Member("time").Text();
        if (!DateTimeOffset.TryParse(
            stated, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time))
        {
            parcel.Rejects.Add(new Reject(
                Describe(position),
                "It has no time in ISO 8601, in locations or in latestRecord. Set the receiver's API version to V3."));
            return;
        }

        var sightings = parcel.For(Schema);
        var row = sightings.AddRows();
        sightings.SetInstant(row, time);
        sightings[EventColumns.Position, row] = position;

        // Meraki repeats a record until it has a newer one, and a device is in one place at a time: a repeat is a
        // duplicate.
        sightings[EventColumns.Occurrence, row] = 1;
        hasher.SetDevice(sightings, row, device);
        sightings.SetName(Venue, row, venue);
        var floor = fix.Member("floorPlanId").Text() ?? fix.Member("floorPlan").Member("id").Text();
        sightings.SetName(Sighting.Zone, row, settings.Floors.GetValueOrDefault(floor ?? ""));
        (sightings[Latitude, row], sightings[Longitude, row]) =
            (fix.Member("lat").Scaled(), fix.Member("lng").Scaled());

        var nearest = fix.Member("rssiRecords").Items()
            .Select(record => (Sensor: record.Member("apMac").Text(), Rssi: record.Member("rssi").Scaled()))
            .DefaultIfEmpty(
                (Sensor: latest.Member("nearestApMac").Text(), Rssi: latest.Member("nearestApRssi").Scaled()))
            .MaxBy(record => record.Rssi);
        sightings.SetName(Sensor, row, nearest.Sensor);
        sightings[Rssi, row] = nearest.Rssi;
    }
}
