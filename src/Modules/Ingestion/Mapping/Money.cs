namespace LiveInsight.Ingestion;

/// <summary>
/// A line's figures in LiveInsight's terms, scaled. The first three may be <see cref="Column.Missing"/>.
/// </summary>
internal record struct Money(long Quantity, long Price, long Amount, long Discount, long Tax)
{
    private const long Missing = Column.Missing;

    /// <summary>Reads a line, and turns rates into amounts and a partial total into what was billed.</summary>
    public static Money Read(Cells cells, Plan plan)
    {
        var line = new Money(cells.Number(Field.Quantity), cells.Number(Field.UnitPrice), cells.Number(Field.Amount),
            cells.Number(Field.Discount), cells.Number(Field.Tax));
        (line.Discount, line.Tax) = (line.Discount == Missing ? 0 : line.Discount, line.Tax == Missing ? 0 : line.Tax);

        // Tills mark a return on the quantity, the price or both, and some leave its total unsigned.
        if (line.Quantity is < 0 and not Missing)
        {
            line.Price = line.Price == Missing ? Missing : Math.Abs(line.Price);
            line.Amount = line.Amount > 0 && !plan.IsPlain && !plan.SignsAmounts ? -line.Amount : line.Amount;
        }

        if (line is { Discount: 0, Tax: 0 }
            || (line.Amount == Missing && (line.Quantity == Missing || line.Price == Missing)))
        {
            return line;
        }

        try
        {
            return line.Settle(plan, cells[Field.Discount].EndsWith('%')
                ? Portion.Percent
                : plan.DiscountIs, cells[Field.Tax].EndsWith('%') ? Portion.Percent : plan.TaxIs);
        }
        catch (OverflowException)
        {
            cells.Fail("Its figures come to more than twelve digits before the point. Check them.");
            return line;
        }
        catch (ArgumentOutOfRangeException)
        {
            cells.Fail("Its discount or tax is a rate of more than 100%. Check it, and discount_is and tax_is.");
            return line;
        }
    }

    /// <summary>The amount, or what the quantity and price make it; null when neither is there.</summary>
    public readonly long? Billed() =>
        Amount != Missing ? Amount
        : Quantity != Missing && Price != Missing && Exact.TryMultiply(Quantity, Price, out var gross) ? gross
        : null;

    private static decimal? RateOf(decimal value, Portion portion)
    {
        decimal? rate = portion switch { Portion.Fraction => value, Portion.Percent => value / 100, _ => null };
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rate ?? 0, 1);
        return rate;
    }

    private readonly Money Settle(Plan plan, Portion discountIs, Portion taxIs)
    {
        var units = Quantity == Missing ? 1 : Math.Abs(Exact.ToDecimal(Quantity));
        decimal? listed = Quantity == Missing || Price == Missing
            ? null
            : Exact.ToDecimal(Quantity) * Exact.ToDecimal(Price);
        var stated = Amount == Missing ? listed!.Value : Exact.ToDecimal(Amount);
        var basis = Amount != Missing ? plan.AmountIs
            : plan.PriceIs == PriceIs.WithTax ? AmountIs.BeforeDiscount
            : AmountIs.BeforeBoth;

        // Discount and tax are written with either sign; both belong on the side of the line.
        var side = stated < 0 || (stated == 0 && listed < 0) ? -1 : 1;
        var (total, discount, tax) =
            (Math.Abs(stated), Math.Abs(Exact.ToDecimal(Discount)), Math.Abs(Exact.ToDecimal(Tax)));
        var beforeDiscount = basis is AmountIs.BeforeDiscount or AmountIs.BeforeBoth;
        discount = RateOf(discount, discountIs) switch
        {
            null => discountIs == Portion.PerUnit ? discount * units : discount,
            { } rate when beforeDiscount => total * rate,
            { } rate when listed is { } gross => Math.Abs(gross) * rate,
            { } rate => rate == 1 ? 0 : total * rate / (1 - rate),
        };
        total -= beforeDiscount ? discount : 0;

        var beforeTax = basis is AmountIs.BeforeTax or AmountIs.BeforeBoth;
        tax = RateOf(tax, taxIs) is { } share ? total * share / (beforeTax ? 1 : 1 + share)
            : taxIs == Portion.PerUnit ? tax * units
            : tax;
        total += beforeTax ? tax : 0;
        long Signed(decimal value) => Exact.From(side * value);
        return this with { Amount = Signed(total), Discount = Signed(discount), Tax = Signed(tax) };
    }
}
