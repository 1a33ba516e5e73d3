namespace LiveInsight.Ingestion;

/// <summary>
/// An order whose discount, tax or total is stated once for all its lines. It first notes every line, and then gives
/// each its share, in proportion to its value and to the cent, with what is left on the last.
/// </summary>
internal sealed class Order(long position)
{
    private const decimal Cent = 0.01m;

    private static readonly Field[] Shared =
    [
        Field.Time, Field.Store, Field.Currency, Field.Status, Field.Payment, Field.Seller, Field.Customer, Field.City,
        Field.Country, Field.Till, Field.Channel, Field.Region, Field.Coupon,
    ];

    private static readonly Column[] Charges = [SaleLine.Shipping, SaleLine.Tip, SaleLine.Fee];

    private readonly long[] firstCharges = new long[Charges.Length];
    private readonly decimal?[] stated = new decimal?[Fields.OfOrder.Length];
    private readonly string?[] names = new string?[Shared.Length];
    private decimal? tip;
    private decimal sum;
    private decimal lineDiscounts;
    private decimal lineTaxes;
    private decimal weights;
    private int linesLeft;
    private Sums? left;

    /// <summary>Of its first line.</summary>
    public long Position { get; } = position;

    /// <summary>Why none of its lines can be counted.</summary>
    public string? Problem { get; private set; }

    public bool IsFullyRefunded { get; private set; }

    /// <summary>What an earlier line stated for a field that later ones leave blank.</summary>
    public string? this[Field field] => Array.IndexOf(Shared, field) is >= 0 and var index ? names[index] : null;

    public void Note(Cells cells, Plan plan)
    {
        var line = Money.Read(cells, plan);
        for (var index = 0; index < stated.Length; index++)
        {
            stated[index] ??= cells.Number(Fields.OfOrder[index]) is not Column.Missing and var value
                ? Exact.ToDecimal(value)
                : null;
        }

        for (var index = 0; index < names.Length; index++)
        {
            names[index] ??= cells[Shared[index]] is { IsEmpty: false } name && Shared[index] != Field.Time
                ? name.ToString()
                : null;
        }

        tip ??= cells.Number(Field.Tip) is not Column.Missing and var tipped ? Exact.ToDecimal(tipped) : null;
        Problem ??= cells.Problem is null
            ? null
            : $"A line of its order cannot be read, so the order's sums cannot be shared out: {cells.Problem}";
        sum += Exact.ToDecimal(line.Billed() ?? 0);
        lineDiscounts += Exact.ToDecimal(line.Discount);
        lineTaxes += Exact.ToDecimal(line.Tax);
        weights += WeightOf(line);
        linesLeft++;
    }

    /// <summary>Exports repeat an order's shipping, tip and fee on each of its lines.</summary>
    public void CountChargesOnce(ColumnBatch batch, int row)
    {
        for (var index = 0; index < Charges.Length; index++)
        {
            var charge = batch[Charges[index], row];
            if (charge == firstCharges[index])
            {
                batch.Put(Charges[index], row, Column.Missing);
            }
            else if (firstCharges[index] == 0 && charge != Column.Missing)
            {
                firstCharges[index] = charge;
            }
        }
    }

    /// <summary>For lines that come after the order's sums were all given out.</summary>
    public void Exhaust() => left = default(Sums);

    /// <summary>The line with its share, and the part of it that was refunded.</summary>
    public (Money Line, long Refund) Share(Money line, Plan plan)
    {
        var rest = left ?? Settle(plan);
        var weight = WeightOf(line);
        var part = --linesLeft <= 0 ? 1 : weights == 0 ? 0 : weight / weights;
        decimal Of(decimal whole) => part == 1 ? whole : Math.Round(whole * part, 2, MidpointRounding.AwayFromZero);
        var share = new Sums(Of(rest.Change), Of(rest.Discount), Of(rest.Tax), Of(rest.Refund));
        left = new Sums(rest.Change - share.Change, rest.Discount - share.Discount, rest.Tax - share.Tax,
            rest.Refund - share.Refund);
        weights -= weight;
        if (line.Billed() is null && Stated(Field.OrderTotal) is null)
        {
            return (line, 0);
        }

        line.Amount = (line.Billed() ?? 0) + Exact.From(share.Change);
        line.Discount += Exact.From(share.Discount);
        line.Tax += Exact.From(share.Tax);
        return (line, IsFullyRefunded ? line.Amount : Exact.From(share.Refund));
    }

    private static decimal WeightOf(Money line) =>
        Math.Abs(Exact.ToDecimal(line.Billed() ?? (line.Quantity == Column.Missing ? Exact.Scale : line.Quantity)));

    private decimal? Stated(Field field) => stated[field - Field.OrderTotal];

    private Sums Settle(Plan plan)
    {
        var side = sum < 0 ? -1 : 1;
        var tax = lineTaxes != 0 ? 0 : side * Math.Abs(Stated(Field.OrderTax) ?? 0);
        var discount = side * Math.Abs(Stated(Field.OrderDiscount) ?? 0);
        var goods = Stated(Field.OrderTotal) - (Stated(Field.Shipping) ?? 0) - (tip ?? 0);
        goods = sum < 0 && goods > 0 ? -goods : goods;

        // The order's discount may repeat those of its lines, and its tax may be inside the prices. Its total shows
        // which.
        decimal[] discounts = Stated(Field.OrderSubtotal) is { } subtotal && lineTaxes == 0
            && Math.Abs(subtotal) < Math.Abs(sum)
            ? [sum - subtotal, discount]
            : [discount, Math.Abs(discount) >= Math.Abs(lineDiscounts) ? discount - lineDiscounts : discount, 0];
        decimal[] taxes = plan.PriceIs == PriceIs.WithTax ? [0, tax] : [tax, 0];
        var (taken, added) = discounts.SelectMany(_ => taxes, (off, on) => (off, on))
            .MinBy(way => Math.Abs((goods ?? 0) - (sum - way.off + way.on)) * (goods is null ? 0 : 1));
        var billed = sum - taken + added;
        var totalStands = plan.OrderTotalStands || (!plan.Has(Field.Amount) && !plan.Has(Field.UnitPrice));
        if (goods is { } total && (totalStands || Math.Abs(total) < Math.Abs(billed))
            && Stated(Field.OrderSubtotal) is null)
        {
            // The till billed less than the lines come to. More would be shipping or a tip, which are not revenue.
            taken += sum == 0 ? discount - taken : side * Math.Max(0, side * (billed - total));
            billed = total;
        }

        var refund = Math.Min(Math.Abs(Stated(Field.Refunded) ?? 0), Math.Max(billed, 0));
        IsFullyRefunded = refund > 0 && refund > billed - Cent;
        return new Sums(billed - sum, taken, tax, refund);
    }

    /// <param name="Change">What was billed, less the sum of the lines.</param>
    private readonly record struct Sums(decimal Change, decimal Discount, decimal Tax, decimal Refund);
}
