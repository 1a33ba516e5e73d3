namespace LiveInsight.Forecasting.Ordering;

/// <summary>
/// What to order of one item. A large chain has millions, so it is a compact value that shares its names.
/// </summary>
internal readonly struct Advice
{
    public static readonly string[] Columns =
    [
        "store", "sku", "product", "on_hand", "stock_out_date", "expected_demand", "safety_stock", "order",
        "supplier", "lead_days", "on_order", "pack_size", "min_order", "unit_cost", "order_value", "currency",
        "days_out", "lost_units", "lost_revenue", "status", "reorder_level", "daily_units", "days_of_cover",
        "sell_through", "supplier_minimum", "out_since",
    ];

    public static readonly string[] OrderColumns =
    [
        "supplier", "store", "sku", "product", "order", "packs", "pack_size", "unit_cost", "order_value", "currency",
        "arrives", "supplier_minimum",
    ];

    private const int MostDaysOfCover = 730;

    private readonly string? store, sku, product;
    private readonly SupplyTerms terms;
    private readonly long onHand, onOrder, reorderLevel, order;
    private readonly float expected, safety, daily, sold, cover;
    private readonly LostSales lost;

    /// <param name="share">Gives the one copy that is kept of a name or of terms.</param>
    public Advice(StockLevel level, ItemDemand demand, double leadDays, Func<object?, object?> share)
    {
        static long Scaled(decimal value) => long.CreateSaturating(value * Exact.Scale);

        (store, sku, product) = ((string?)share(level.Store), (string?)share(level.Sku), (string?)share(level.Product));
        terms = (SupplyTerms)share(level.Terms with { LeadDays = leadDays })!;
        (onHand, onOrder, reorderLevel) =
            (Scaled(level.OnHand!.Value), Scaled(level.OnOrder), Scaled(level.ReorderLevel));
        (expected, safety, lost, sold) = (demand.Expected, demand.Safety, demand.Lost, (float)level.Sold);
        daily = demand.Daily.Take(7).DefaultIfEmpty().Average();
        cover = DaysOfCover(demand.Daily, (double)Math.Max(0, level.OnHand.Value));
        order = Scaled(OrderOf(level, demand));
    }

    public bool IsToOrder => order > 0;

    /// <summary>What runs out first, and among equals the fastest seller.</summary>
    public static int ByUrgency(Advice one, Advice other) =>
        (MathF.Floor(one.cover), one.onHand > 0, -one.expected)
            .CompareTo((MathF.Floor(other.cover), other.onHand > 0, -other.expected))
            is not 0 and var order ? order : ByName(one, other);

    public static int BySales(Advice one, Advice other) =>
        other.daily.CompareTo(one.daily) is not 0 and var order ? order : ByName(one, other);

    public static int BySupplier(Advice one, Advice other) =>
        StringComparer.OrdinalIgnoreCase.Compare(one.terms.Supplier, other.terms.Supplier) is not 0 and var order
            ? order
            : ByName(one, other);

    /// <summary>The cells under <see cref="Columns"/>.</summary>
    public object?[] Row(long firstDay)
    {
        var (units, level) = (Exact.ToDecimal(onHand), Exact.ToDecimal(reorderLevel));
        var shelved = Math.Max(0, (double)units);
        return
        [
            store, sku, product, units, float.IsFinite(cover) ? Figure.Date(firstDay + (long)cover) : null,
            Figure.Of(expected), Figure.Of(safety), Exact.ToDecimal(order),
            terms.Supplier, Figure.Of(terms.LeadDays), Exact.ToDecimal(onOrder), terms.PackSize, terms.MinOrder,
            terms.UnitCost,
            Value(), terms.Currency, (int)lost.Days, Figure.Of(lost.Units, 1), Figure.Of(lost.Revenue),
            StockLevel.StatusOf(units, level), level, Figure.Of(daily),
            float.IsFinite(cover) && daily > 0 ? Figure.Of(Math.Floor(cover * 100 + 0.5) / 100) : null,
            sold + shelved > 0 ? Figure.Of(sold / (sold + shelved), 4) : null,
            terms.SupplierMinimum, onHand <= 0 && lost.Running > 0 ? Figure.Date(firstDay - lost.Running) : null,
        ];
    }

    /// <summary>The cells under <see cref="OrderColumns"/>.</summary>
    public object?[] OrderRow(long today) =>
    [
        terms.Supplier, store, sku, product, Exact.ToDecimal(order), Exact.ToDecimal(order) / terms.PackSize,
        terms.PackSize,
        terms.UnitCost, Value(), terms.Currency, Figure.Date(today + (long)Math.Ceiling(terms.LeadDays)),
        terms.SupplierMinimum,
    ];

    private static int ByName(Advice one, Advice other) =>
        string.CompareOrdinal(one.store, other.store) is not 0 and var byStore ? byStore
        : string.CompareOrdinal(one.sku, other.sku) is not 0 and var bySku ? bySku
        : string.CompareOrdinal(one.product, other.product);

    /// <summary>
    /// Enough for the demand and the safety stock, and to pass the item's own reorder level; in whole packs.
    /// </summary>
    private static decimal OrderOf(StockLevel level, ItemDemand demand)
    {
        var position = Math.Max(0, level.OnHand!.Value) + level.OnOrder;
        var forDemand = Figure.Of(Math.Min(demand.Expected + demand.Safety, 1e11)) ?? 0;
        var goesByLevel = (level.HasOwnLevel || demand.IsUnknown) && level.ReorderLevel > 0;
        var forLevel = goesByLevel && position <= level.ReorderLevel ? level.ReorderLevel + 1 : 0;
        var needed = Math.Max(forDemand, forLevel) - position;
        var pack = level.Terms.PackSize ?? 1;
        return needed <= 0 ? 0 : Math.Ceiling(Math.Max(needed, level.Terms.MinOrder ?? 0) / pack) * pack;
    }

    /// <summary>Just short of the moment that the last unit sells; infinite when that is not in sight.</summary>
    private static float DaysOfCover(float[] days, double onHand)
    {
        const double Trace = 1e-3;
        for (var day = 0; day < days.Length && onHand > 0; onHand -= days[day++])
        {
            if (onHand <= days[day] + Trace)
            {
                return (float)(day + Math.Min(onHand / days[day], 1 - Trace));
            }
        }

        var cover = onHand <= 0 ? 0 : days.Length + (onHand / days.DefaultIfEmpty().Average()) - Trace;
        return cover < MostDaysOfCover ? (float)cover : float.PositiveInfinity;
    }

    private decimal? Value() => terms.UnitCost is { } cost ? Math.Round(Exact.ToDecimal(order) * cost, 2) : null;
}
