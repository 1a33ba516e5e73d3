using static LiveInsight.Core.StockMovement;

namespace LiveInsight.Simulation.Chain;

/// <summary>One branch's stock: counted at the start and every Monday, and topped up early in the morning.</summary>
internal sealed class Shelves(Branch branch, World world)
{
    private const int DeliveryHour = 5;

    // An errand's share of the visits, times the chance of the item, times a typical quantity and number of errands.
    private readonly double[] dailyDemand =
    [
        .. Catalogue.Items.Select(
            item => 1.6 * branch.Daily * world.Busyness / Catalogue.Errands.Sum(errand => errand.Share)
            * Catalogue.Errands.Sum(
                errand => errand.Share * errand.Wants.Where(want => want.Item == item).Sum(want => want.Chance))),
    ];

    private readonly int[] onHand = new int[Catalogue.Items.Count];
    private bool isStocked;

    /// <summary>
    /// Takes up to a quantity off the shelf, and gives how many there were. A negative quantity puts them back.
    /// </summary>
    public int Take(Item item, int quantity)
    {
        quantity = Math.Min(quantity, onHand[item.Index]);
        onHand[item.Index] -= quantity;
        return quantity;
    }

    /// <summary>The counts and deliveries that are due at the very start of a minute.</summary>
    public void Open(DateTimeOffset local, IReadOnlyList<Incident> incidents, Parcel parcel)
    {
        var isMorning = local is { Hour: DeliveryHour, Minute: 0 };
        if (isStocked && !isMorning)
        {
            return;
        }

        foreach (var item in Catalogue.Items)
        {
            var dice = Dice.For(world.Seed, -3, branch.Index, item.Index, local.ToUnixTimeSeconds());
            if (!isStocked || local.DayOfWeek == DayOfWeek.Monday)
            {
                var shrinkage = dice.Chance(0.2) ? 1 : 0;
                Count(item, isStocked
                    ? Math.Max(0, onHand[item.Index] - shrinkage)
                    : Cover(item, 12 + (9 * dice.Next())), local, parcel);
            }
            else if (onHand[item.Index] < Cover(item, 14)
                && !incidents.Any(
                    incident => incident.Holds(IncidentKind.Shortage, branch, local) && incident.Product == item.Name))
            {
                Deliver(item, local, parcel);
            }
        }

        isStocked = true;
    }

    public void Count(Item item, int found, DateTimeOffset time, Parcel parcel)
    {
        onHand[item.Index] = found;
        Write(item, OnHand, found, time, parcel);
    }

    public void Deliver(Item item, DateTimeOffset time, Parcel parcel)
    {
        const int Case = 12;
        var received = Math.Max(1, (Cover(item, 21) - onHand[item.Index]) / Case) * Case;
        onHand[item.Index] += received;
        Write(item, Received, received, time, parcel);
    }

    private int Cover(Item item, double days) => 20 + (int)(dailyDemand[item.Index] * days);

    private void Write(Item item, Column column, int quantity, DateTimeOffset time, Parcel parcel)
    {
        var movements = parcel.For(Schema);
        var row = movements.AddRows();
        movements.SetInstant(row, time);
        movements.SetName(Store, row, branch.Name);
        movements.SetName(Sku, row, item.Sku);
        movements.SetName(Product, row, item.Name);
        movements[column, row] = quantity * Exact.Scale;
        movements[ReorderLevel, row] = (10 + (int)(2 * dailyDemand[item.Index])) * Exact.Scale;
    }
}
