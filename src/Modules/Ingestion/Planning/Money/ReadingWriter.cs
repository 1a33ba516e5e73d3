namespace LiveInsight.Ingestion;

/// <summary>Puts the chosen reading into the plan.</summary>
internal static class ReadingWriter
{
    public static void Write(Choice choice)
    {
        var (figures, plan, reading) = (choice.Figures, choice.Figures.Plan, choice.Best);
        var source = reading.Total.Source.IsStated ? reading.Total.Source : reading.Corrected.Source;
        if (reading.Proof is { } proof && !source.IsStated)
        {
            source = source with { Evidence = proof.Describe(figures) };
        }

        if (choice.Field == Field.OrderTotal)
        {
            WriteOrders(choice, source);
        }
        else
        {
            WriteLines(choice, source);
        }

        var withCharges = choice.Readings.Where(other =>
            other != reading && other.Corrections.Count > 0 && other.Proof is not null);
        plan.Notes.AddRange(withCharges.Select(other =>
            $"{other.Proof!.Describe(figures)}, so it is not the revenue."));

        // Only a table in which every figure made a difference can answer for the next one.
        plan.IsMoneyConclusive = !figures.All.Exists(figure => figure.IsEmpty)
            && !figures.Of(Role.Total).Exists(total => total != reading.Total && !total.DiffersFrom(reading.Total));
    }

    private static void WriteLines(Choice choice, Source total)
    {
        var (plan, billing, isProduct) = (choice.Figures.Plan, choice.Billing, choice.Best.Total.IsProduct);
        if (!isProduct)
        {
            plan.Sources[Field.Amount] = total;
            plan.AmountIs = plan.Instructions.AmountIs ?? (total.IsStated ? AmountIs.Billed : billing.AmountIs);
        }

        if (billing.Price is { } price)
        {
            plan.Sources[Field.UnitPrice] = price.Source;
        }

        if (billing.Discount is { } discount)
        {
            (plan.Sources[Field.Discount], plan.DiscountIs) = (discount.Figure.Source, discount.Portion);
            Note(plan, discount.Portion is Portion.Fraction or Portion.Percent,
                $"{choice.Figures.Quote(discount.Figure)} is a "
                    + $"{(discount.Portion == Portion.Percent ? "percentage" : "fraction")}.");
        }

        if (billing.Tax is { } tax)
        {
            (plan.Sources[Field.Tax], plan.TaxIs) = (tax.Figure.Source, tax.Portion);
            plan.PriceIs = plan.Instructions.PriceIs ?? (billing.PriceHasTax() ? PriceIs.WithTax : PriceIs.BeforeTax);
            Note(plan, billing.IsTaxInside is not null && !tax.Figure.IsEmpty,
                $"{choice.Figures.Quote(choice.Best.Total)} "
                + $"{(billing.IsTaxInside == true ? "includes the tax" : "is before tax, which is added")}.");
        }
    }

    /// <summary>An order's total is always what was billed, so what it lacks is added to it here.</summary>
    private static void WriteOrders(Choice choice, Source total)
    {
        var (plan, billing) = (choice.Figures.Plan, choice.Billing);
        var addends = total.Addends.ToList();
        foreach (var (field, term, isApplied) in new[]
        {
            (Field.OrderDiscount, billing.Discount, billing.IsDiscountTaken),
                (Field.OrderTax, billing.Tax, billing.IsTaxInside),
        })
        {
            if (term is { Portion: Portion.Amount, Figure: var figure })
            {
                plan.Sources[field] = figure.Source;
                var columns = figure.Source.Addends.Prepend(new Addend(figure.Column, 1));
                var isLacking = isApplied == false && (!total.IsStated || plan.Instructions.AmountIs is not null);
                addends.AddRange(isLacking
                    ? columns.Select(addend => addend with { Sign = addend.Sign * figure.Sign * term.Sign }) : []);
            }
        }

        plan.Sources[Field.OrderTotal] = total with { Addends = addends };
        plan.OrderTotalIsGoods = choice.Best.Linked.Count > 1 ? !total.IsStated || total.Addends.Count > 0
            : total.Addends.Count > 0;
        plan.Notes.Add("Lines have no price of their own, so each order's total is shared out over them by quantity.");
    }

    private static void Note(Plan plan, bool applies, string note) => plan.Notes.AddRange(applies ? [note] : []);
}
