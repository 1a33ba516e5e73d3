using System.Globalization;

namespace LiveInsight.Sources;

/// <summary>
/// Maps an order's lines as records with the fields' own names, so that statuses, names and payments read as
/// everywhere.
/// </summary>
internal static class OrderLines
{
    private static readonly Dictionary<string, string> Rules =
        new() { ["amount_is"] = "billed", ["discount_is"] = "amount", ["tax_is"] = "amount" };

    // Shipping, a tip or a void needs a line to stand on.
    private static readonly OrderLine NoGoods = new(null, 0, 0, 0) { Kind = LineKinds.Shipping };

    /// <summary>Null if the message was rejected.</summary>
    public static ColumnBatch? Map(
        Resolution work, SourceTable shop, RowCells fields, List<OrderTransaction> transactions, MessagePlace place)
    {
        var set = shop.Options.Set.UnionBy(Rules, pair => pair.Key).ToDictionary();
        var stated = CellsOf(fields, transactions[0], NoGoods).Keys.Where(field => !set.ContainsKey(field));
        var mapper = work.Mappers.For(shop.Id, new StoredOptions(null, stated.ToDictionary(field => field), set, null));
        var lines = new ColumnBatch(SaleLine.Schema);
        foreach (var transaction in transactions)
        {
            var first = lines.Count;
            foreach (var line in transaction.Lines.DefaultIfEmpty(NoGoods))
            {
                var mapped = mapper.Map(CellsOf(fields, transaction, line).Without(set.ContainsKey).ToRecord(), place);
                if (mapped.Rejects is [var reject, ..])
                {
                    work.Statements.Reject(place, reject.Reason, reject.Record);
                    return null;
                }

                lines.Append(mapped.For(SaleLine.Schema));
            }

            // The vendor's signs stand, also for a fee that is kept back from a refund.
            lines.Values(SaleLine.Type)[first..].Fill((long)(transaction.IsReturn ? SaleType.Exchange : SaleType.Sale));
            lines[SaleLine.Shipping, first] =
                transaction.Shipping == 0 ? Column.Missing : Exact.From(transaction.Shipping);
            lines[SaleLine.Tip, first] = transaction.Tip == 0 ? Column.Missing : Exact.From(transaction.Tip);
        }

        return lines;
    }

    private static RowCells CellsOf(RowCells fields, OrderTransaction transaction, OrderLine line)
    {
        var cells = RowCells.Of(fields);
        (cells["transaction"], cells["time"], cells["line_id"]) = (transaction.Id, transaction.Time, line.Id);
        (cells["sku"], cells["product"], cells["variant"], cells["brand"]) =
            (line.Sku, line.Product, line.Variant, line.Brand);
        (cells["quantity"], cells["amount"], cells["tax"], cells["discount"]) =
            (line.Quantity, line.Amount, line.Tax, line.Discount);
        cells["unit_price"] = line.UnitPrice ?? Math.Abs(line.Amount);
        cells["kind"] = line.Kind == LineKinds.Goods ? null : line.Kind;
        if (transaction is { Lines.Count: 0, Total: 0 })
        {
            cells["status"] = OrderParts.Cancelled;
        }

        if (transaction.Payments.Count > 1)
        {
            cells["payment"] = string.Join(
                "; ", transaction.Payments.Select(
                    paid => string.Create(CultureInfo.InvariantCulture, $"{paid.Method}: {paid.Amount}")));
        }

        return cells;
    }
}
