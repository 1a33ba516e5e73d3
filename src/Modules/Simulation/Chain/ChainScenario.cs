namespace LiveInsight.Simulation.Chain;

/// <summary>A grocery chain of seven stores and a web shop.</summary>
internal sealed class ChainScenario : Scenario
{
    public override string Name => "chain";

    public override IEnumerable<ReferenceTable> References(World world) =>
    [
        Stores(world),
        new ChainHistory(world).HolidaysOf(
            [.. ChainHistory.Branches.Select(branch => branch.Name),
                .. Mall.MallLayout.Shops.Select(shop => shop.Name)]),
        new(ReferenceKind.Targets, "simulated targets", ["store", "date", "target", "period"],
            [.. new ChainHistory(world).Targets()]),
        new(ReferenceKind.Products, "simulated products", ["sku", "product", "category", "brand", "supplier"],
            [.. Catalogue.Items.Select(item =>
                new[] { item.Sku, item.Name, item.Category, item.Brand, item.Supplier })]),
        new(ReferenceKind.Customers, "simulated customers", ["customer", "segment", "loyalty"],
            [.. new Customers(world.Seed).All.Select(
                customer => new[] { customer.Id, customer.Segment, customer.Loyalty })]),
    ];

    public override IEventGenerator Begin(World world, IDeviceHasher? devices) =>
        new ChainGenerator(world, world.IsEventful
        ? [
            .. Incident.Around(world.Launch),
            .. Incident.OneADay(world, DateOnly.FromDateTime(world.Launch.UtcDateTime).AddDays(2), days: 60),
        ]
        : []);

    private static ReferenceTable Stores(World world)
    {
        var history = new ChainHistory(world);
        return new(ReferenceKind.Stores, "simulated stores", ["store", "store_type", "time_zone", "opened", "closed"],
        [
            .. ChainHistory.Branches.Select(branch => new[]
            {
                branch.Name, branch.Type, world.Region.ZoneId,
                branch == ChainHistory.Newest ? ChainHistory.Iso(history.Opened) : null,
                branch == Branch.Former ? ChainHistory.Iso(history.Closed) : null,
            }),
        ]);
    }
}
