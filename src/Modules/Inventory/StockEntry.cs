namespace LiveInsight.Inventory;

/// <summary>What one sale line or stock movement says of one item in one store. Quantities are scaled.</summary>
internal readonly record struct StockEntry(long Time, long Day, long Store, long Sku, long Product)
{
    public static readonly Column[] SaleColumns =
    [
        EventColumns.Time, EventColumns.Day, SaleLine.Store, SaleLine.Sku, SaleLine.Product, SaleLine.OnHand,
        SaleLine.Quantity, SaleLine.Amount, SaleLine.Restock, SaleLine.Kind, SaleLine.Supplier, SaleLine.Cost,
        SaleLine.Currency,
    ];

    private static readonly HashSet<long> NotRestocked =
    [
        .. "no|n|false|0|no_restock|not restocked|damaged|defective|faulty|discarded|waste|non|nein|não|nee".Split('|')
            .Select(word => NameKey.Of(SaleLine.Restock, word)),
    ];

    /// <summary>The sku's key, or with none the product's.</summary>
    public long Item => Sku == NameKey.Unknown ? Product : Sku;

    public bool IsSale { get; init; }

    /// <summary>A line of postage or a fee, say, which nobody reorders.</summary>
    public bool IsNotGoods { get; init; }

    /// <summary>It comes from a supplier, so it fills what is on order.</summary>
    public bool IsDelivery { get; init; }

    public Count? Count { get; init; }

    /// <summary>Onto the shelf; negative for off it.</summary>
    public long Moved { get; init; }

    /// <summary>Negative for a return, restocked or not.</summary>
    public long Sold { get; init; }

    public long Amount { get; init; }

    public long? ReorderLevel { get; init; }

    public long? OnOrder { get; init; }

    public Sourcing Sourcing { get; init; }

    public static StockEntry OfSale(ColumnBatch lines, int row)
    {
        var (time, day, sold) =
            (lines[EventColumns.Time, row], lines[EventColumns.Day, row], Stated(lines, SaleLine.Quantity, row) ?? 0);
        var cost = sold > 0 ? Stated(lines, SaleLine.Cost, row) : null;
        return new(time, day, lines[SaleLine.Store, row], lines[SaleLine.Sku, row], lines[SaleLine.Product, row])
        {
            IsSale = true,
            IsNotGoods = lines[SaleLine.Kind, row] != NameKey.Unknown,

            // A till reports what is left after its sale.
            Count = Stated(lines, SaleLine.OnHand, row) is { } left ? new Count(time + 1, day, 0, 0, left) : null,
            Moved = sold < 0 && NotRestocked.Contains(lines[SaleLine.Restock, row]) ? 0 : -sold,
            Sold = sold,
            Amount = Stated(lines, SaleLine.Amount, row) ?? 0,
            Sourcing = new Sourcing(
                lines[SaleLine.Supplier, row], lines[SaleLine.Currency, row], (double?)cost / sold ?? double.NaN),
        };
    }

    /// <summary>Adds one entry, or two for a transfer.</summary>
    /// <param name="isCarried">The row stands for all events up to its instant, so its count comes after them.</param>
    public static void AddMovement(ColumnBatch rows, int row, bool isCarried, List<StockEntry> entries)
    {
        var entry = new StockEntry(
            rows[EventColumns.Time, row], rows[EventColumns.Day, row], rows[StockMovement.Store, row],
            rows[StockMovement.Sku, row], rows[StockMovement.Product, row]);
        var (received, sent) =
            (Stated(rows, StockMovement.Received, row) ?? 0, Stated(rows, StockMovement.Transferred, row));
        var sheet = rows[StockMovement.Message, row] is not 0 and var message
            ? KeyHash.Combine(rows[EventColumns.Delivery, row], message)
            : 0;
        entries.Add(entry with
        {
            Count = Stated(rows, StockMovement.OnHand, row) is { } counted
                ? new Count(entry.Time + (isCarried ? 1 : 0), entry.Day, rows[StockMovement.Bin, row], sheet, counted)
                : null,
            Moved = received - (sent ?? 0),
            IsDelivery = received > 0 && sent is null,
            ReorderLevel = Stated(rows, StockMovement.ReorderLevel, row),
            OnOrder = Stated(rows, StockMovement.OnOrder, row),
        });
        if (sent is { } units)
        {
            entries.Add(entry with { Store = rows[StockMovement.ToStore, row], Moved = units });
        }
    }

    private static long? Stated(ColumnBatch rows, Column column, int row) =>
        rows[column, row] is not Column.Missing and var value ? value : null;
}

/// <summary>What a sale line tells of where its item comes from.</summary>
/// <param name="UnitCost">NaN when it is not known.</param>
internal readonly record struct Sourcing(long Supplier, long Currency, double UnitCost);
