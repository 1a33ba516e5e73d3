namespace LiveInsight.Simulation.Mall;

/// <summary>
/// Shoppers who walk, linger and buy, as sensors, door counters and tills see them. The sensors also hear what is not a
/// shopper: the street, staff, and a television.
/// </summary>
internal sealed class MallGenerator(World world, IDeviceHasher? devices) : IEventGenerator
{
    public const int Opens = 9, Closes = 21;

    /// <summary>From the range that is reserved for documentation.</summary>
    public static readonly string[] Staff = ["00:00:5e:00:53:01", "00:00:5e:00:53:02", "00:00:5e:00:53:03"];

    private const string Television = "00:00:5e:00:53:f0";
    private const double ArrivalsAtPeak = 2.4;
    private const int CrowdMinutes = 4, CrowdPerMinute = 11;

    // The others have no phone, or have its Wi-Fi off.
    private const double WithPhone = 0.8;

    private readonly Zone zone = world.Region.Zone;
    private readonly Radio? radio = devices is null ? null : new(devices);
    private readonly Doorway[] gates =
        [new(MallLayout.Venue, "North", world.Seed), new(MallLayout.Venue, "South", world.Seed)];

    // The first shop of each wing has a counter of its own.
    private readonly Dictionary<string, Doorway> shopDoors = MallLayout.Shops.DistinctBy(shop => shop.Wing)
        .ToDictionary(shop => shop.Name, shop => new Doorway(shop.Name, "Front", world.Seed));

    private readonly DateTimeOffset sensedFrom =
        world.Region.Zone.ToInstant(world.Region.Zone.ToLocal(world.Launch).Date.AddDays(-world.SensedDays));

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

            PassDoors(trip, own);
            if (sightings is not null && own.Chance(WithPhone))
            {
                // A regular comes at the same time of day, which keeps one phone from being in two places.
                var phone = own.Chance(0.45)
                    ? Dice.For(world.Seed, -22, (long)local.TimeOfDay.TotalMinutes, number)
                    : own;
                radio!.Follow(sightings, trip, phone, own);
            }
        }

        foreach (var door in gates.Concat(shopDoors.Values))
        {
            door.Report(local, isOpen, parcel);
        }

        if (sightings is not null)
        {
            SeeOthers(sightings, local, rate, dice);
        }
    }

    private static double Busy(DateTimeOffset local)
    {
        double Peak(double hour, double width) => Math.Exp(-Math.Pow((local.TimeOfDay.TotalHours - hour) / width, 2));

        return (0.35 + (0.55 * Peak(13, 2)) + (0.65 * Peak(18, 1.8)))
            * (local.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday
            ? 1.3
            : 1);
    }

    /// <summary>The shop that a crowd is arriving for: about twice a day, and for a demo just as it starts.</summary>
    private Shop? CrowdedShop(DateTimeOffset local, bool isOpen)
    {
        if (world.IsEventful && (world.Launch - local).TotalMinutes is > 2 and <= 2 + CrowdMinutes)
        {
            return MallLayout.Shops[0];
        }

        var dice = Dice.For(world.Seed, -23, DateOnly.FromDateTime(local.DateTime).DayNumber, local.Hour);
        return isOpen && dice.Chance(0.16) && local.Minute - dice.Below(50) is >= 0 and < CrowdMinutes
            ? dice.Pick(MallLayout.Shops)
            : null;
    }

    private void PassDoors(Trip trip, Dice dice)
    {
        gates[dice.Chance(0.6) ? 0 : 1].Pass(trip.Arrives, trip.Leaves);
        foreach (var stop in trip.Stops)
        {
            shopDoors.GetValueOrDefault(stop.Shop.Name)?.Pass(stop.Enters, stop.Leaves);
        }
    }

    private void SeeOthers(ColumnBatch sightings, DateTimeOffset local, double rate, Dice dice)
    {
        // The street is behind the outer wall, which takes about as much as two inner ones.
        for (var left = dice.Poisson(rate * 3); left > 0; left--)
        {
            var (street, mac) =
                (new Spot(-800, (dice.Next() - 0.5) * 1800), Radio.Mac(dice, isRandomised: dice.Chance(0.5)));
            radio!.Scan(sightings, local.AddSeconds(dice.Below(60)), mac, street, gain: -10, dice);
        }

        if (local.Minute % 2 == 0)
        {
            radio!.Scan(sightings, local, Television, MallLayout.Shops[^3].Middle, gain: 0, dice);
            foreach (var (mac, shop) in Staff.Zip(MallLayout.Shops).Where(_ => local.Hour is >= Opens and < Opens + 8))
            {
                radio.Scan(sightings, local, mac, shop.Anywhere(dice), gain: 0, dice);
            }
        }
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
        lines[SaleLine.Cost, row] =
            Exact.From(Math.Round(price * (stop.Shop.Wing.Name == "Electronics" ? 0.75m : 0.42m), 2));
        lines.SetName(SaleLine.Channel, row, "In store");
    }
}
