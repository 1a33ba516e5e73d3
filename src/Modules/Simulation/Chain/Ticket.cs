using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Simulation.Chain;

internal readonly record struct TicketLine(Item Item, int Quantity, decimal Price, bool IsOnOffer);

/// <summary>One version of a transaction.</summary>
internal sealed record Ticket(string Id, DateTimeOffset Time, Branch Branch, IReadOnlyList<TicketLine> Lines)
{
    private const decimal TaxRate = 0.10m;

    public required string Payment { get; init; }

    public required string Till { get; init; }

    public required string? Seller { get; init; }

    public required string Channel { get; init; }

    public required string Country { get; init; }

    public required Customer? Customer { get; init; }

    public bool IsReturn { get; init; }

    /// <summary>Set on every version of a transaction that has more than one.</summary>
    public DateTimeOffset? UpdatedAt { get; init; }

    public bool IsVoid { get; init; }

    public void Write(ColumnBatch lines, Region region)
    {
        for (var index = 0; index < Lines.Count; index++)
        {
            var row = lines.AddRows();
            WriteHead(lines, row, region);
            WriteLine(lines, row, Lines[index]);
            if (UpdatedAt is { } updated)
            {
                lines[SaleLine.UpdatedAt, row] = EventTime.Micros(updated);
                lines[SaleLine.Statement, row] =
                    (long)(index == 0 ? Core.Statement.StartsVersion : Core.Statement.ContinuesVersion);
                lines[VoidStatus, row] = IsVoid ? KeyHash.Of("cancelled") : 0;
            }
        }
    }

    private static void WriteLine(ColumnBatch lines, int row, TicketLine line)
    {
        var (item, quantity, price, isOnOffer) = line;
        var discount = isOnOffer ? Math.Round(price * 0.2m, 2) * quantity : 0;
        var amount = (price * quantity) - discount;
        lines.SetName(Sku, row, item.Sku);
        lines.SetName(Product, row, item.Name);
        lines.SetName(Category, row, item.Category);
        lines.SetName(Brand, row, item.Brand);
        lines[Quantity, row] = quantity * Exact.Scale;
        lines[UnitPrice, row] = Exact.From(price);
        lines[Discount, row] = Exact.From(discount);
        lines[Tax, row] = Exact.From(Math.Round(amount * TaxRate / (1 + TaxRate), 2));
        lines[Amount, row] = Exact.From(amount);
        lines[Cost, row] = Exact.From(item.Cost) * quantity;
    }

    private void WriteHead(ColumnBatch lines, int row, Region region)
    {
        lines.SetInstant(row, Time);
        lines.SetName(Transaction, row, Id);
        lines.SetName(Store, row, Branch.Name);
        lines.SetName(City, row, Branch.City is { } city ? region.Cities[city] : "Online");
        lines.SetName(Currency, row, region.Currency);
        lines.SetName(SaleLine.Payment, row, Payment);
        lines.SetName(SaleLine.Till, row, Till);
        lines.SetName(SaleLine.Seller, row, Seller);
        lines.SetName(SaleLine.Channel, row, Channel);
        lines.SetName(SaleLine.Country, row, Country);
        lines.SetName(SaleLine.Customer, row, Customer?.Id);
        lines.SetName(Segment, row, Customer?.Segment);
        lines.SetName(Loyalty, row, Customer?.Loyalty);
        lines[SaleLine.Type, row] = (long)(IsReturn ? SaleType.Return : SaleType.Sale);
    }
}
