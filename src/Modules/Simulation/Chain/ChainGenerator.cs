using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Simulation.Chain;

/// <summary>The sales and stock movements of a grocery chain, with the incidents that it is given.</summary>
internal sealed class ChainGenerator(World world, IReadOnlyList<Incident> incidents) : IEventGenerator
{
    private const double UsualReturns = 0.02;
    private const decimal TaxRate = 0.10m;

    private static readonly string[] Payments = ["Card", "Mobile", "Cash", "Gift card"];

    // How common each errand is in each hour of the day.
    private static readonly double[][] ErrandShares =
    [
        .. Enumerable.Range(0, 24).Select(hour => Catalogue.Errands
            .Select(errand =>
                errand.Share * (errand.PeakHour is { } peak ? 0.4 + (1.6 * Math.Exp(-Math.Pow((hour + 0.5 - peak) / 2.5, 2))) : 1))
            .ToArray()),
    ];

    private readonly Zone zone = world.Region.Zone;
    private readonly Customers customers = new(world.Seed);
    private readonly Shelves[] shelves = [.. Branch.All.Select(branch => new Shelves(branch, world))];
    private readonly List<Item> basket = [];
    private List<Incident> current = [];

    public void Write(DateTimeOffset minute, Parcel parcel)
    {
        var local = zone.ToLocal(minute);
        var end = local.AddMinutes(1);
        current = [.. incidents.Where(incident => incident.From < end && incident.To >= local)];
        foreach (var branch in Branch.All)
        {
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
        }
    }

    /// <summary>Weather and the like move the whole chain for a day, and each store has good days and hours of its own.</summary>
    private double Shoppers(Branch branch, DateTimeOffset local)
    {
        var day = DateOnly.FromDateTime(local.DateTime).DayNumber;
        return branch.PerMinute(local) is > 0 and var usual
            ? usual * world.Busyness * Dice.For(world.Seed, -4, day).Factor(0.05) * Dice.For(world.Seed, -5, day, branch.Index).Factor(0.05)
                * Dice.For(world.Seed, -6, day, branch.Index, local.Hour).Factor(0.07)
            : 0;
    }

    private void RunShort(Branch branch, DateTimeOffset from, DateTimeOffset to, Parcel parcel)
    {
        foreach (var shortage in current.Where(incident => incident.Kind == IncidentKind.Shortage && incident.IsAt(branch)))
        {
            if (shortage.From >= from && shortage.From < to)
            {
                shelves[branch.Index].Count(Catalogue.Named(shortage.Product!), (int)shortage.Level, shortage.From, parcel);
            }

            if (shortage.To >= from && shortage.To < to)
            {
                shelves[branch.Index].Deliver(Catalogue.Named(shortage.Product!), shortage.To, parcel);
            }
        }
    }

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
        var till = branch.IsOnline ? "Web" : $"Till {(char)('1' + dice.Below(branch.Daily > 500 ? 4 : 2))}";
        foreach (var item in basket.Take(isReturn ? 1 : basket.Count))
        {
            // Each week a few items are a fifth off, and people take more of them.
            var isOnOffer = Dice.For(world.Seed, -7, item.Index, DateOnly.FromDateTime(time.DateTime).DayNumber / 7).Chance(0.08);
            var quantity = shelves[branch.Index].Take(item, isReturn ? -1 : 1 + dice.Poisson(isOnOffer ? 0.6 : 0.25));
            if (quantity == 0)
            {
                continue;
            }

            var lines = parcel.For(Schema);
            var row = lines.AddRows();
            lines.SetInstant(row, time);
            lines.SetName(Transaction, row, id);
            lines.SetName(Payment, row, payment);
            lines.SetName(Seller, row, till);
            lines.SetName(Country, row, country);
            lines.SetName(SaleLine.Customer, row, customer?.Id);
            lines.SetName(Segment, row, customer?.Segment);
            lines.SetName(Loyalty, row, customer?.Loyalty);
            lines[SaleLine.Type, row] = (long)(isReturn ? SaleType.Return : SaleType.Sale);
            WriteItem(lines, row, branch, item, quantity, isOnOffer);
        }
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

        foreach (var incident in current)
        {
            basket.RemoveAll(item =>
                (incident.Holds(IncidentKind.SilentShelf, branch, time) && incident.Product == item.Name)
                || (incident.Holds(IncidentKind.CategorySlump, branch, time) && incident.Category == item.Category
                    && !dice.Chance(incident.Level)));
        }
    }

    private void WriteItem(ColumnBatch lines, int row, Branch branch, Item item, int quantity, bool isOnOffer)
    {
        var discount = isOnOffer ? Math.Round(item.Price * 0.2m, 2) * quantity : 0;
        var amount = (item.Price * quantity) - discount;
        lines.SetName(Store, row, branch.Name);
        lines.SetName(City, row, branch.City is { } city ? world.Region.Cities[city] : "Online");
        lines.SetName(Currency, row, world.Region.Currency);
        lines.SetName(Sku, row, item.Sku);
        lines.SetName(Product, row, item.Name);
        lines.SetName(Category, row, item.Category);
        lines.SetName(Brand, row, item.Brand);
        lines[Quantity, row] = quantity * Exact.Scale;
        lines[UnitPrice, row] = Exact.From(item.Price);
        lines[Discount, row] = Exact.From(discount);
        lines[Tax, row] = Exact.From(Math.Round(amount * TaxRate / (1 + TaxRate), 2));
        lines[Amount, row] = Exact.From(amount);
    }
}
