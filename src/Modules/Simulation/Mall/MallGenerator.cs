using System.Globalization;

namespace LiveInsight.Simulation.Mall;

/// <summary>
/// Shoppers who walk, linger and buy, as sensors and tills see them. The sensors also see what is not a shopper: the street,
/// addresses that phones make up, staff, and a television.
/// </summary>
internal sealed class MallGenerator(World world, IDeviceHasher? devices) : IEventGenerator
{
    public const int Opens = 9, Closes = 21;

    /// <summary>From the range that is reserved for documentation.</summary>
    public static readonly string[] Staff = ["00:00:5e:00:53:01", "00:00:5e:00:53:02", "00:00:5e:00:53:03"];

    private const string Television = "00:00:5e:00:53:f0";
    private const double ArrivalsAtPeak = 2.4;
    private const int CrowdMinutes = 4, CrowdPerMinute = 11;

    // Positions are off by about a metre.
    private const double Blur = 9;

    private readonly Zone zone = world.Region.Zone;

    // Sightings outnumber sales a hundredfold, so their history is short.
    private readonly DateTimeOffset sensedFrom = world.Region.Zone.ToInstant(world.Region.Zone.ToLocal(world.Launch).Date.AddDays(-1));

    /// <summary>Is told the truth about each shopper.</summary>
    public Action<Trip>? OnTrip { get; init; }

    public void Write(DateTimeOffset minute, Parcel parcel)
    {
        var local = zone.ToLocal(minute);
        var dice = Dice.For(world.Seed, -20, minute.ToUnixTimeSeconds());
        var sightings = devices is not null && minute >= sensedFrom ? parcel.For(Sighting.Schema) : null;
        var isOpen = local.Hour is >= Opens and < Closes;
        var rate = isOpen ? ArrivalsAtPeak * world.Busyness * Busy(local) : 0;
        var crowded = CrowdedShop(local, isOpen);
        var shoppers = dice.Poisson(rate);
        for (var number = 0; number < shoppers + (crowded is null ? 0 : CrowdPerMinute); number++)
        {
            var own = Dice.For(world.Seed, -21, minute.ToUnixTimeSeconds(), number);
            var trip = new Trip(local.AddSeconds(own.Below(60)), own, number < shoppers ? null : crowded);
            OnTrip?.Invoke(trip);
            foreach (var (index, stop) in trip.Stops.Index().Where(stop => stop.Item.Buys))
            {
                Sell(
                    parcel.For(SaleLine.Schema), stop,
                    FormattableString.Invariant($"{world.ReceiptPrefix}M{local:MMddHHmm}{number:00}{index}"), own);
            }

            if (sightings is not null)
            {
                // A regular comes at the same time of day, which keeps one phone from being in two places.
                var phone = own.Chance(0.45) ? Dice.For(world.Seed, -22, (long)local.TimeOfDay.TotalMinutes, number) : own;
                Follow(sightings, trip, Mac(phone, isRandomised: phone.Chance(0.55)), own);
            }
        }

        if (sightings is not null)
        {
            SeeOthers(sightings, local, rate, dice);
        }
    }

    private static double Busy(DateTimeOffset local)
    {
        double Peak(double hour, double width) => Math.Exp(-Math.Pow((local.TimeOfDay.TotalHours - hour) / width, 2));

        return (0.35 + (0.55 * Peak(13, 2)) + (0.65 * Peak(18, 1.8))) * (local.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday
            ? 1.3
            : 1);
    }

    private static string Mac(Dice dice, bool isRandomised) =>
        (((long)((dice.Below(64) << 2) | (isRandomised ? 2 : 0)) << 40) | (long)(dice.Next() * (1L << 40)))
            .ToString("x12", CultureInfo.InvariantCulture);

    /// <summary>The shop that a crowd is arriving for: about twice a day, and for a demo just as it starts.</summary>
    private Shop? CrowdedShop(DateTimeOffset local, bool isOpen)
    {
        if (world.IsEventful && (world.Launch - local).TotalMinutes is > 2 and <= 2 + CrowdMinutes)
        {
            return MallLayout.Shops[0];
        }

        var dice = Dice.For(world.Seed, -23, DateOnly.FromDateTime(local.DateTime).DayNumber, local.Hour);
        return isOpen && dice.Chance(0.16) && local.Minute - dice.Below(50) is >= 0 and < CrowdMinutes ? dice.Pick(MallLayout.Shops) : null;
    }

    /// <summary>A phone is heard every 5 to 35 seconds.</summary>
    private void Follow(ColumnBatch sightings, Trip trip, string mac, Dice dice)
    {
        for (var time = trip.Arrives.AddSeconds(dice.Below(20)); time < trip.Leaves; time = time.AddSeconds(5 + dice.Below(31)))
        {
            See(sightings, time, mac, trip.Where(time), rssi: -45 - dice.Below(25), dice);
        }
    }

    private void SeeOthers(ColumnBatch sightings, DateTimeOffset local, double rate, Dice dice)
    {
        for (var left = dice.Poisson(rate * 1.5); left > 0; left--)
        {
            var street = new Spot(-700, (dice.Next() - 0.5) * 1800);
            See(sightings, local.AddSeconds(dice.Below(60)), Mac(dice, isRandomised: false), street, rssi: -83 - dice.Below(10), dice);
        }

        for (var left = dice.Poisson(rate * 0.5); left > 0; left--)
        {
            See(
                sightings, local.AddSeconds(dice.Below(60)), Mac(dice, isRandomised: true), dice.Pick(MallLayout.Shops).Anywhere(dice),
                rssi: -60, dice);
        }

        if (local.Minute % 2 == 0)
        {
            See(sightings, local, Television, MallLayout.Shops[^3].Middle, rssi: -50, dice);
            foreach (var (mac, shop) in Staff.Zip(MallLayout.Shops).Where(_ => local.Hour is >= Opens and < Opens + 8))
            {
                See(sightings, local, mac, shop.Anywhere(dice), rssi: -55, dice);
            }
        }
    }

    private void See(ColumnBatch sightings, DateTimeOffset time, string mac, Spot spot, int rssi, Dice dice)
    {
        var seen = new Spot(spot.North + (Blur * dice.Normal()), spot.East + (Blur * dice.Normal()));
        var wing = MallLayout.Wings[(spot.North < 0 ? 2 : 0) + (spot.East > 0 ? 1 : 0)];
        var row = sightings.AddRows();
        sightings.SetInstant(row, time);
        devices!.SetDevice(sightings, row, mac);
        sightings.SetName(Sighting.Venue, row, MallLayout.Venue);
        sightings.SetName(Sighting.Zone, row, wing.Name);
        sightings.SetName(Sighting.Sensor, row, wing.Sensor);
        (sightings[Sighting.Latitude, row], sightings[Sighting.Longitude, row]) = (seen.Latitude, seen.Longitude);
        sightings[Sighting.Rssi, row] = rssi * Exact.Scale;
    }

    private void Sell(ColumnBatch lines, Stop stop, string receipt, Dice dice)
    {
        var (product, price) = dice.Pick(stop.Shop.Goods);
        var row = lines.AddRows();
        lines.SetInstant(row, stop.Leaves.AddSeconds(-45).AddTicks(-(stop.Leaves.Ticks % TimeSpan.TicksPerSecond)));
        lines.SetName(SaleLine.Transaction, row, receipt);
        lines.SetName(SaleLine.Store, row, stop.Shop.Name);
        lines.SetName(SaleLine.Product, row, product);
        lines.SetName(SaleLine.Category, row, stop.Shop.Wing.Name);
        lines.SetName(SaleLine.Payment, row, dice.Chance(0.6) ? "Card" : dice.Chance(0.6) ? "Mobile" : "Cash");
        lines.SetName(SaleLine.Currency, row, world.Region.Currency);
        lines.SetName(SaleLine.City, row, world.Region.Cities[0]);
        lines.SetName(SaleLine.Country, row, world.Region.Countries[0]);
        lines[SaleLine.Quantity, row] = Exact.Scale;
        lines[SaleLine.UnitPrice, row] = lines[SaleLine.Amount, row] = Exact.From(price);
    }
}
