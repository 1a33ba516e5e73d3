namespace LiveInsight.Trade;

/// <summary>
/// Each seller's figures, beside those of the other sellers in the store, or in all stores for one who works alone.
/// </summary>
internal static class StaffTable
{
    private static readonly string[] Columns =
    [
        "seller", "store", "currency", "revenue", "revenue_before", "revenue_change", "orders",
        "avg_order", "peer_avg_order", "discount", "discount_rate", "peer_discount_rate",
        "returned_value", "refund_rate", "peer_refund_rate", "voids", "void_rate", "peer_void_rate",
    ];

    /// <param name="voids">By seller and store.</param>
    public static ResultTable Of(Scope sales, ResultTable voids)
    {
        var table = sales.Compared(
            ["seller", "store"], "revenue", "orders", "discount", "returned_value", "transactions");
        var voided = voids.Rows.ToLookup(
            row => (voids.Text(row, "seller"), voids.Text(row, "store")), row => voids.Number(row, "voids"));
        var sellers = table.Rows
            .Where(row => table.Text(row, "seller") is not null)
            .Select(row =>
                (Row: row, Store: table.Text(row, "store"), Currency: table.Text(row, "currency"),
                    Own: new SellerTotals(
                table.Number(row, "revenue") ?? 0,
                table.Number(row, "orders") ?? 0,
                table.Number(row, "discount") ?? 0,
                table.Number(row, "returned_value") ?? 0,
                table.Number(row, "transactions") ?? 0,
                voided[(table.Text(row, "seller"), table.Text(row, "store"))].Sum() ?? 0)))
            .Where(seller => seller.Own.Receipts + seller.Own.Voids > 0)
            .ToList();
        var stores = sellers.GroupBy(seller => (seller.Store, seller.Currency), seller => seller.Own)
            .ToDictionary(store => store.Key, store => store.Aggregate((one, other) => one.Plus(other, 1)));
        var chain = sellers.GroupBy(seller => seller.Currency ?? "", seller => seller.Own)
            .ToDictionary(all => all.Key, all => all.Aggregate((one, other) => one.Plus(other, 1)));

        return new ResultTable(Columns, sellers.ConvertAll(seller =>
        {
            var (row, own) = (seller.Row, seller.Own);
            var inStore = stores[(seller.Store, seller.Currency)].Plus(own, -1);
            var peers = inStore.Receipts > 0 ? inStore : chain[seller.Currency ?? ""].Plus(own, -1);
            return new object?[]
            {
                table.Text(row, "seller"), seller.Store, seller.Currency,
                own.Revenue, table.Cell(row, "revenue_before"), table.Cell(row, "revenue_change"), own.Orders,
                own.Basket, peers.Basket, own.Discount, own.DiscountRate, peers.DiscountRate,
                own.Returned, own.RefundRate, peers.RefundRate, own.Voids, own.VoidRate, peers.VoidRate,
            };
        }));
    }

    private sealed record SellerTotals(
        decimal Revenue, decimal Orders, decimal Discount, decimal Returned, decimal Receipts, decimal Voids)
    {
        public decimal? Basket => Measure.Ratio(Revenue + Returned, Orders);

        public decimal? DiscountRate => Measure.Ratio(Discount, Revenue + Discount);

        public decimal? RefundRate => Measure.Ratio(Returned, Revenue + Returned);

        public decimal? VoidRate => Measure.Ratio(Voids, Receipts + Voids);

        public SellerTotals Plus(SellerTotals other, int sign) => new(
            Revenue + (sign * other.Revenue),
            Orders + (sign * other.Orders),
            Discount + (sign * other.Discount),
            Returned + (sign * other.Returned),
            Receipts + (sign * other.Receipts),
            Voids + (sign * other.Voids));
    }
}
