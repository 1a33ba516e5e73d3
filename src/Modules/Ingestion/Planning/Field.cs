using System.Text.Json;

namespace LiveInsight.Ingestion;

/// <summary>
/// What a column can be read as. The names, in snake case, are the left side of <c>--map</c>. A field of <see
/// cref="SaleLine"/> needs a member only if code refers to it: the others are numbered on from the last.
/// </summary>
internal enum Field
{
    Transaction, Time, Date, TimeZone, Occurrence, Store, Sku, Product, Category, Brand,
    Quantity, UnitPrice, Discount, Tax, Amount, Currency, Type, Status, Payment, Seller, Customer, Segment, Loyalty,
    City, Country, Holiday, Till, LineId, UpdatedAt, Partial, Kind, Channel, Region, Subcategory, Variant, Supplier,
    Coupon, Cost, UnitCost, Tip, Fee,
    OrderTotal, OrderSubtotal, OrderDiscount, OrderTax, Shipping, Refunded,
    OnHand, Received, OnOrder, Transferred, LeadDays, PackSize, MinOrder, ReorderLevel,
    Bin, ToStore, CountIs, Promotion, Until,
    Device, Venue, Zone, Area, Sensor, Latitude, Longitude, Rssi, Dwell,
    Door, Entries, Exits, HeadCount, Direction,
    StoreType, Size, Target, TargetPeriod,
}

/// <summary>What a table is about.</summary>
internal enum Holds
{
    Sales,
    Sightings,
    Counts,
    Stock,
    Stores,
    Features,
    Products,
    Customers,
    Promotions,
    Targets,
}

internal static class Fields
{
    private static readonly Field[] Members = Enum.GetValues<Field>();

    private static readonly string[] Names =
        [.. Members.Select(field => Spell(field)).Union(SaleLine.Schema.Fields.Select(column => column.Name))];

    public static readonly Field[] All = [.. Enumerable.Range(0, Names.Length).Select(number => (Field)number)];

    public static readonly Field[] OfOrder = All[(int)Field.OrderTotal..((int)Field.Refunded + 1)];

    /// <summary>The quantities of a stock movement.</summary>
    public static readonly Field[] OfStock =
        [Field.OnHand, Field.Received, Field.OnOrder, Field.Transferred, Field.ReorderLevel];

    /// <summary>How an item is bought.</summary>
    public static readonly Field[] OfSupply =
        [Field.Supplier, Field.UnitCost, Field.LeadDays, Field.PackSize, Field.MinOrder];

    private static readonly Column?[] SaleColumns = [.. Names.Select(SaleLine.Schema.Find)];

    private static readonly Field[] When = [Field.Time, Field.Date, Field.TimeZone, Field.Occurrence];

    private static readonly Field[][] ByKind =
    [
        [.. All[..((int)Field.OnHand + 1)], .. All[Members.Length..]],
        [.. When, .. All[(int)Field.Device..((int)Field.Dwell + 1)]],
        [.. When, Field.Store, Field.Door, Field.Entries, Field.Exits, Field.HeadCount, Field.CountIs,
            Field.Direction],
        [.. When, Field.Store, Field.Sku, Field.Product, .. OfStock, Field.Bin, Field.ToStore, Field.CountIs,
            Field.Category, Field.Brand, .. OfSupply],
        [Field.Store, Field.StoreType, Field.Size, Field.City, Field.Country, Field.TimeZone, Field.Currency,
            Field.Region],
        [Field.Store, Field.Time, Field.Holiday],
        [Field.Sku, Field.Product, Field.Category, Field.Brand, Field.Subcategory, Field.Variant, Field.Kind,
            .. OfSupply],
        [Field.Customer, Field.Segment, Field.Loyalty, Field.City, Field.Country],
        [Field.Time, Field.Until, Field.Store, Field.Sku, Field.Product, Field.Promotion, Field.UnitPrice],
        [Field.Time, Field.Store, Field.Target, Field.TargetPeriod],
    ];

    public static IReadOnlyList<string> AllNames => [.. All.Where(one => !one.IsSpare()).Select(Name)];

    /// <summary>It stands for whichever field of the user's own the store has put in its column.</summary>
    public static bool IsSpare(this Field field) => SaleColumns[(int)field]?.IsSpare == true;

    public static string Name(this Field field) => Names[(int)field];

    public static string Spell(Enum value) => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    public static Field? Find(string name) => name.Trim().ToLowerInvariant() switch
    {
        "in" => Field.Entries,
        "out" => Field.Exits,
        var own => Array.IndexOf(Names, own) is >= 0 and var index ? (Field)index : null,
    };

    public static Field[] Of(Holds holds) => ByKind[(int)holds];

    public static bool IsNumber(this Field field) =>
        field is (>= Field.Quantity and <= Field.Amount) or (>= Field.OrderTotal and <= Field.ReorderLevel) or (
            >= Field.Latitude and <= Field.Dwell)
            or Field.Occurrence or Field.Size or Field.Target or Field.Entries or Field.Exits or Field.HeadCount
        || SaleColumns[(int)field]?.Kind == ColumnKind.Exact;

    public static EventSchema? Schema(this Holds holds) => holds switch
    {
        Holds.Sales => SaleLine.Schema,
        Holds.Sightings => Sighting.Schema,
        Holds.Counts => DoorCount.Schema,
        Holds.Stock => StockMovement.Schema,
        _ => null,
    };
}
