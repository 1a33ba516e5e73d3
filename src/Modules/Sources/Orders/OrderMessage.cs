namespace LiveInsight.Sources;

internal enum Vendor
{
    Shopify,
    Woocommerce,
    Square,
}

/// <summary>One state of an order, as any vendor tells it.</summary>
/// <param name="Id">The vendor's own, which its delete names too.</param>
internal sealed record OrderMessage(Vendor Vendor, string Id)
{
    public bool IsDeleted { get; init; }

    /// <summary>Null if the message does not say.</summary>
    public DateTimeOffset? UpdatedAt { get; init; }

    /// <summary>Orders messages of the same second: it rises as an order is paid, refunded and cancelled.</summary>
    public long Progress { get; init; }

    /// <summary>What holds for all its transactions, by field: the status, the store, the currency and so on.</summary>
    public RowCells Fields { get; init; } = [];

    /// <summary>The sale, then its refunds.</summary>
    public IReadOnlyList<OrderTransaction> Transactions { get; init; } = [];

    /// <summary>What the vendor says that the sale comes to, with shipping and tips.</summary>
    public decimal? Total { get; init; }

    /// <summary>
    /// Shops of one vendor number their orders alike, and are told apart by the store that is set for them.
    /// </summary>
    public TableRef ShopOf(ReadOptions options) =>
        new(
            $"{Vendor.ToString().ToLowerInvariant()} {options.Set.GetValueOrDefault("store")}".TrimEnd(),
            "",
            "orders",
            options);

    public long KeyIn(TableRef shop) => KeyHash.Of(Id, shop.Key);
}

/// <param name="Time">As the vendor wrote it.</param>
internal sealed record OrderTransaction(string Id, string Time, IReadOnlyList<OrderLine> Lines)
{
    public bool IsReturn { get; init; }

    /// <summary>The vendor gives it no date, so it keeps the time of the first message that showed it.</summary>
    public bool KeepsFirstTime { get; init; }

    public decimal Shipping { get; init; }

    public decimal Tip { get; init; }

    /// <summary>What each method paid, where there were several.</summary>
    public IReadOnlyList<(string Method, decimal Amount)> Payments { get; init; } = [];

    public decimal Total => Lines.Sum(line => line.Amount) + Shipping + Tip;
}

/// <summary>Its figures are signed: negative for what comes back.</summary>
/// <param name="Amount">After the discount, with tax.</param>
internal sealed record OrderLine(string? Product, decimal Quantity, decimal Amount, decimal Tax)
{
    public string? Id { get; init; }

    public string? Sku { get; init; }

    public string? Variant { get; init; }

    public string? Brand { get; init; }

    public string Kind { get; init; } = LineKinds.Goods;

    public decimal? UnitPrice { get; init; }

    public decimal Discount { get; init; }

    public OrderLine Negated() =>
        this with { Quantity = -Quantity, Amount = -Amount, Tax = -Tax, Discount = -Discount };
}
