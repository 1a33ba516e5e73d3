namespace LiveInsight.Simulation.Chain;

/// <summary>
/// The sales, stock movements and door counts of a grocery chain, with the incidents that it is given.
/// </summary>
internal sealed class ChainGenerator(World world, IReadOnlyList<Incident> incidents) : IEventGenerator
{
    private const double UsualReturns = 0.02;

    private static readonly string[] Payments = ["Card", "Mobile", "Cash", "Gift card"];
    private static readonly string[] Tills = ["Till 1", "Till 2", "Till 3", "Till 4"];

    // How common each errand is in each hour of the day.
    private static readonly double[][] ErrandShares =
    [
        .. Enumerable.Range(0, 24).Select(hour => Catalogue.Errands
            .Select(errand =>
                errand.Share * (errand.PeakHour is { } peak
                    ? 0.4 + (1.6 * Math.Exp(-Math.Pow((hour + 0.5 - peak) / 2.5, 2)))
                    : 1))
            .ToArray()),
    ];

    private readonly Zone zone = world.Region.Zone;
    private readonly Customers customers = new(world.Seed);
    private readonly Shelves[] shelves = [.. ChainHistory.Branches.Select(branch => new Shelves(branch, world))];
    private readonly Doorway[] doors =
        [.. ChainHistory.Branches.Select(branch => new Doorway(branch.Name, "Front", world.Seed))];
    private readonly ChainHistory? history = world.IsEventful ? new(world) : null;
    private readonly Edits edits = new();
    private readonly (long Hour, double PerMinute)[] rates = new (long, double)[ChainHistory.Branches.Count];
    private readonly List<Item> basket = [];
    private List<Incident> current = [];

    public void Write(DateTimeOffset minute, Parcel parcel)
    {
        var local = zone.ToLocal(minute);
        var end = local.AddMinutes(1);
        current = [.. incidents.Where(incident => incident.From < end && incident.To >= local)];
        foreach (var (version, removed) in edits.Due(local))
        {
            version.Write(parcel.For(SaleLine.Schema), world.Region);
            foreach (var line in removed)
            {
                shelves[version.Branch.Index].Take(line.Item, -line.Quantity);
            }
        }

        foreach (var branch in history is null ? Branch.All : ChainHistory.Branches)
        {
            if (history?.Level(branch, DateOnly.FromDateTime(local.DateTime)) == 0)
            {
                continue;
            }

            shelves[branch.Index].Open(local, current, parcel);
            var dice = Dice.For(world.Seed, branch.Index, minute.ToUnixTimeSeconds());

            // Whole milliseconds, and never the minute's first instant, which belongs to the count.
            var times = Enumerable.Range(0, dice.Poisson(Shoppers(branch, local)))
                .Select(_ => local.AddMilliseconds(1 + dice.Below(59_999)))
                .Order()
                .ToList();
            var done = local;
            foreach (var (number, time) in times.Index())
            {
                RunShort(branch, done, time, parcel);
                Serve(branch, time, number, dice, parcel);
                done = time;
            }

            RunShort(branch, done, end, parcel);
            if (history is not null && !branch.IsOnline)
            {
                CountAtDoor(branch, local, times.Count, dice, parcel);
            }
        }
    }

    /// <summary>
    /// Weather and the like move the whole chain for a day, and each store has good days and hours of its own.
    /// </summary>
    private double Shoppers(Branch branch, DateTimeOffset local)
    {
        var (date, hour) = (DateOnly.FromDateTime(local.DateTime), local.Ticks / TimeSpan.TicksPerHour);
        ref var rate = ref rates[branch.Index];
        if (rate.Hour != hour)
        {
            var luck = Dice.For(world.Seed, -4, date.DayNumber).Factor(0.05)
                * Dice.For(world.Seed, -5, date.DayNumber, branch.Index).Factor(0.05)
                * Dice.For(world.Seed, -6, date.DayNumber, branch.Index, local.Hour).Factor(0.07);
            rate = (hour, branch.PerMinute(local) * world.Busyness * luck * (history?.Level(branch, date) ?? 1));
        }

        return rate.PerMinute;
    }

    /// <summary>Beside the buyers come people who only look, most of them in the afternoon.</summary>
    private void CountAtDoor(Branch branch, DateTimeOffset local, int buyers, Dice dice, Parcel parcel)
    {
        var lookers = (branch.Type == "Travel" ? 1.2 : 0.35) * (local.Hour is >= 14 and < 18 ? 1.8 : 1);
        for (var left = buyers + dice.Poisson(Shoppers(branch, local) * lookers); left > 0; left--)
        {
            doors[branch.Index].Pass(local, local.AddMinutes(2 + dice.Below(18)));
        }

        doors[branch.Index].Report(local, branch.IsOpen(local), parcel);
    }

    private void RunShort(Branch branch, DateTimeOffset from, DateTimeOffset to, Parcel parcel)
    {
        foreach (var shortage in current.Where(
            incident => incident.Kind == IncidentKind.Shortage && incident.IsAt(branch)))
        {
            if (shortage.From >= from && shortage.From < to)
            {
                shelves[branch.Index].Count(
                    Catalogue.Named(shortage.Product!), (int)shortage.Level, shortage.From, parcel);
            }

            if (shortage.To >= from && shortage.To < to)
            {
                shelves[branch.Index].Deliver(Catalogue.Named(shortage.Product!), shortage.To, parcel);
            }
        }
    }

    private static int TillOf(Branch branch, Dice dice) => branch.IsOnline ? 0 : dice.Below(branch.Daily > 500 ? 4 : 2);

    private static bool GoesToLaxSeller(Branch branch, Dice dice) => branch.Name == "Harbour" && dice.Chance(0.35);

    private void Serve(Branch branch, DateTimeOffset time, int number, Dice dice, Parcel parcel)
    {
        double? Level(IncidentKind kind) => current.Find(incident => incident.Holds(kind, branch, time))?.Level;

        if (Level(IncidentKind.SilentTill) is not null || !dice.Chance(Level(IncidentKind.StoreSlump) ?? 1))
        {
            return;
        }

        var customer = branch.IsOnline || dice.Chance(0.45) ? customers.Visiting(branch, dice) : null;
        var isReturn = dice.Chance(Level(IncidentKind.ReturnSpike) ?? UsualReturns);
        FillBasket(branch, time, customer, dice);
        var id = FormattableString.Invariant($"{world.ReceiptPrefix}{branch.Index + 1}{time:MMddHHmm}{number:00}");
        var payment = Payments[dice.Weighted([55, 25, branch.IsOnline ? 0 : 17, 3])];
        var country = world.Region.Countries[branch.IsOnline ? dice.Weighted([55, 20, 15, 10]) : 0];
        var till = TillOf(branch, dice);
        var lines = TakeFromShelves(branch, DateOnly.FromDateTime(time.DateTime), isReturn, dice);
        if (lines.Count == 0)
        {
            return;
        }

        var own = Dice.For(world.Seed, -8, branch.Index, time.ToUnixTimeMilliseconds());
        var seller = isReturn && GoesToLaxSeller(branch, own) ? Staff.Lax : Staff.At(branch, till, time);
        var ticket = new Ticket(id, time, branch, lines)
        {
            Payment = payment,
            Till = branch.IsOnline ? "Web" : Tills[till],
            Seller = seller,
            Channel = ChannelOf(branch, customer, own),
            Country = country,
            Customer = customer,
            IsReturn = isReturn,
        };
        (history is null ? ticket : edits.Plan(ticket, own)).Write(parcel.For(SaleLine.Schema), world.Region);
    }

    private static string ChannelOf(Branch branch, Customer? customer, Dice dice)
    {
        if (branch.IsOnline)
        {
            return dice.Chance(0.4) ? "App" : "Web";
        }

        return customer is not null && dice.Chance(0.12) ? "Click and collect" : "In store";
    }

    private List<TicketLine> TakeFromShelves(Branch branch, DateOnly day, bool isReturn, Dice dice)
    {
        var lines = new List<TicketLine>(basket.Count);
        foreach (var item in basket.Take(isReturn ? 1 : basket.Count))
        {
            // Each week a few items are a fifth off, and people take more of them.
            var isOnOffer = Dice.For(world.Seed, -7, item.Index, day.DayNumber / 7).Chance(0.08);
            var quantity = shelves[branch.Index].Take(item, isReturn ? -1 : 1 + dice.Poisson(isOnOffer ? 0.6 : 0.25));
            if (quantity != 0)
            {
                lines.Add(new TicketLine(item, quantity, history?.PriceOf(item, day) ?? item.Price, isOnOffer));
            }
        }

        return lines;
    }

    private void FillBasket(Branch branch, DateTimeOffset time, Customer? customer, Dice dice)
    {
        var midsummer = world.Region.IsSouthern ? 17 : 200;
        var summer = Math.Cos(2 * Math.PI * (time.DayOfYear - midsummer) / 365);
        var errands = 1 + dice.Poisson((branch.IsOnline ? 0.6 : 0.1) + (customer?.Segment == "Premium" ? 0.3 : 0));
        basket.Clear();
        while (errands-- > 0 || basket.Count == 0)
        {
            var errand = customer is not null && dice.Chance(0.7)
                ? dice.Pick(customer.Habits)
                : Catalogue.Errands[dice.Weighted(ErrandShares[time.Hour])];
            foreach (var (item, chance) in errand.Wants)
            {
                var thrift = customer?.Segment == "Budget" && item.Price > 4.5m ? 0.4 : 1;
                if (dice.Chance(chance * thrift * (1 + (item.Summer * summer))) && !basket.Contains(item))
                {
                    basket.Add(item);
                }
            }
        }

        ApplyIncidents(branch, time, dice);
    }

    private void ApplyIncidents(Branch branch, DateTimeOffset time, Dice dice)
    {
        foreach (var incident in current)
        {
            basket.RemoveAll(item =>
                (incident.Holds(IncidentKind.SilentShelf, branch, time) && incident.Product == item.Name)
                || (incident.Holds(IncidentKind.CategorySlump, branch, time) && incident.Category == item.Category
                    && !dice.Chance(incident.Level)));
        }
    }
}
