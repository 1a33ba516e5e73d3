using System.Globalization;

namespace LiveInsight.Simulation.Mall;

/// <summary>How a phone chooses its address.</summary>
internal enum Addressing
{
    Factory,

    /// <summary>Made up, and kept.</summary>
    Private,

    /// <summary>Made up again every few minutes.</summary>
    Rotating,

    /// <summary>Made up for each scan.</summary>
    PerScan,
}

/// <summary>
/// What the sensors make of a device: several hear each scan, with a signal that falls with distance and walls and is
/// noisy, and each misses some. They report a signal strength and no position.
/// </summary>
internal sealed class Radio(IDeviceHasher devices)
{
    private const double AtOneMetre = -40, PerDecade = 20, PerWall = 6, Noise = 5, Faintest = -82;
    private const double Missed = 0.25;

    private static readonly double[] AddressingShares = [15, 45, 25, 15];

    public static string Mac(Dice dice, bool isRandomised) =>
        (((long)((dice.Below(64) << 2) | (isRandomised ? 2 : 0)) << 40) | (long)(dice.Next() * (1L << 40)))
            .ToString("x12", CultureInfo.InvariantCulture);

    /// <summary>A phone scans every 20 to 100 seconds.</summary>
    /// <param name="phone">Decides what kind it is, and so is the same for a regular on every day.</param>
    public void Follow(ColumnBatch sightings, Trip trip, Dice phone, Dice dice)
    {
        var (addressing, gain) = ((Addressing)phone.Weighted(AddressingShares), 3 * phone.Normal());
        var (mac, changesAt) = (Mac(phone, addressing != Addressing.Factory), trip.Arrives);
        for (var time = trip.Arrives.AddSeconds(dice.Below(60)); time < trip.Leaves;
            time = time.AddSeconds(20 + dice.Below(81)))
        {
            if (addressing >= Addressing.Rotating && time >= changesAt)
            {
                mac = Mac(dice, isRandomised: true);
                changesAt = addressing == Addressing.Rotating ? time.AddMinutes(8 + dice.Below(15)) : time;
            }

            Scan(sightings, time, mac, trip.Where(time), gain, dice);
        }
    }

    /// <param name="gain">In dB: how much louder than usual the device is.</param>
    public void Scan(ColumnBatch sightings, DateTimeOffset time, string mac, Spot spot, double gain, Dice dice)
    {
        var shop = Array.Find(MallLayout.Shops, shop => shop.Holds(spot));
        foreach (var sensor in MallLayout.Sensors)
        {
            var walls = ReferenceEquals(shop, sensor.Shop) ? 0 : shop is null || sensor.Shop is null ? 1 : 2;
            var usual = AtOneMetre + gain - (PerDecade * Math.Log10(Math.Max(2, spot.MetresTo(sensor.Spot))))
                - (PerWall * walls);
            var rssi = Math.Round(usual + (Noise * dice.Normal()));
            if (rssi < Faintest || dice.Chance(Missed))
            {
                continue;
            }

            var row = sightings.AddRows();
            sightings.SetInstant(row, time);
            devices.SetDevice(sightings, row, mac);
            sightings.SetName(Sighting.Venue, row, MallLayout.Venue);
            sightings.SetName(Sighting.Zone, row, sensor.Wing.Name);
            sightings.SetName(Sighting.Sensor, row, sensor.Name);
            sightings[Sighting.Rssi, row] = (long)rssi * Exact.Scale;
        }
    }
}
