namespace LiveInsight.Ingestion;

/// <summary>Matches the figures beside the total: refunds, shipping, tips, fees and cost.</summary>
internal static class SideFigures
{
    public static void Match(Choice choice, Figures lines, Orders orders, Candidates candidates)
    {
        MatchRefund(choice, orders);
        MatchCharges(choice, lines);
        if (choice.Field == Field.Amount && lines.Plan.IsOpen(Field.Cost) && lines.Plan.IsOpen(Field.UnitCost))
        {
            MatchCost(choice, candidates);
        }
    }

    private static void MatchRefund(Choice choice, Orders orders)
    {
        var (figures, plan, total) = (choice.Figures, choice.Figures.Plan, choice.Best.Total);
        if (figures.Of(Role.Refund)
            .Find(figure => figure.Source.IsStated || figure.Values.Any(value => value > 1)) is not { } refund)
        {
            return;
        }

        // A refund with a negative row of its own is counted by that row.
        var signed = choice.Field == Field.Amount ? figures.Rows.Numbers(total.Source) : total.Values;
        var isCounted = choice.Best.IsRefundTaken == true
            || refund.SetRows.Count(row => signed[row] < 0) * 2 > refund.SetRows.Count();
        if (isCounted && !refund.Source.IsStated)
        {
            plan.DropsRefunded = false;
            return;
        }

        // A total that was refunded in full, and still stands, shows that refunds are not off it.
        var isShown = choice.Best.IsRefundTaken == false || total.IsProduct
            || refund.SetRows.Any(row => total.Agrees(row, refund.Values[row]));
        var isMoney = refund.Marks.HasFlag(Marks.Summed) || refund.Values.Any(value => value % 1 > 0);
        var mayBeNet = total.Marks.HasAny(Marks.Net | Marks.Final | Marks.Paid | Marks.AfterDiscount)
            || !refund.NeverExceeds(total);
        if (!refund.Source.IsStated && !(refund.IsWellNamed && (isShown || (isMoney && !mayBeNet))))
        {
            plan.Check(new Doubt(
                $"Is {figures.Quote(refund)} money that is still to be taken off {figures.Quote(total)}?",
            [
                new Answer("No, leave it out").Mapping(Field.Refunded, ""),
                new Answer("Yes, take it off").Mapping(Field.Refunded, plan.Spell(refund.Source)),
            ]));
            return;
        }

        // An order's refund becomes a return. One of a line, or of a day, can only come off its amount.
        var isOfOrder = plan.Has(Field.Transaction)
            && (choice.Field == Field.OrderTotal || orders.Repeats(refund, total, 1) != false);
        plan.DropsRefunded = false;
        if (isOfOrder || !plan.Sources.TryGetValue(Field.Amount, out var amount))
        {
            plan.Sources[Field.Refunded] = refund.Source;
        }
        else
        {
            plan.Sources.Remove(Field.Refunded);
            plan.Sources[Field.Amount] =
                amount with { Addends = [.. amount.Addends, new Addend(refund.Column, -refund.Sign)] };
        }
    }

    private static void MatchCharges(Choice choice, Figures lines)
    {
        var plan = lines.Plan;
        foreach (var field in new[] { Field.Shipping, Field.Tip, Field.Fee }.Where(plan.IsOpen))
        {
            var named = lines.All.FindAll(figure =>
                figure.Role is Role.Charge or Role.Fee && figure.Meaning?.Field == field);
            var inEquations = named.FindAll(figure => choice.Relations.Equations.Exists(equation =>
                equation.Terms.Any(term => term.Figure.Column == figure.Column)));
            var charge = inEquations.Count > 0 ? Figure.SumOf(inEquations) : named.Find(figure => figure.IsWellNamed);
            if (charge is not null)
            {
                plan.Sources[field] = charge.Source with { Sign = charge.Sign };
            }
        }

        // The mapper takes shipping and the tip off an order's total, so one that is without them has them put back.
        if (plan.OrderTotalIsGoods && plan.Sources.TryGetValue(Field.OrderTotal, out var total))
        {
            var charges = plan.Sources.Where(source => source.Key is Field.Shipping or Field.Tip)
                .Select(source => source.Value)
                .SelectMany(source => source.Addends.Prepend(new Addend(source.Column, 1))
                    .Select(addend => addend with { Sign = addend.Sign * source.Sign }));
            var sums = total.Addends.Concat(charges).GroupBy(addend => addend.Column, (column, same) =>
                new Addend(column, same.Sum(each => each.Sign)));
            plan.Sources[Field.OrderTotal] = total with { Addends = [.. sums.Where(addend => addend.Sign != 0)] };
        }
    }

    private static void MatchCost(Choice choice, Candidates candidates)
    {
        var (figures, plan, total) = (choice.Figures, choice.Figures.Plan, choice.Best.Total);

        // Some tables call what the customer paid the cost.
        bool IsRevenue(Figure cost) => figures.Of(Role.Total).Concat(figures.Of(Role.Price)).Concat(figures.Products)
            .Any(other => !cost.DiffersFrom(other));
        if (figures.Of(Role.Cost)
            .Find(figure => figure.IsWellNamed && !figure.IsEmpty && !IsRevenue(figure)) is { } cost)
        {
            plan.Sources[IsOfUnit(cost, total, figures) ? Field.UnitCost : Field.Cost] =
                cost.Source with { Sign = cost.Sign };
        }
        else if (!plan.Has(Field.Tax) && plan.AmountIs == AmountIs.Billed
            && plan.Sources.TryGetValue(Field.Amount, out var amount)
            && candidates.About(Topic.Profit).Cast<int?>().FirstOrDefault() is { } profit
            && figures.Rows.Numbers(new Source(profit, "")) is var profits && profits.Any(value => value > 1)
                && !figures.Rows.ShowsPercent(profit))
        {
            plan.Sources[Field.Cost] = new Source(amount.Column,
                "the sales less the profit")
            { Addends = [.. amount.Addends, new Addend(profit, -1)] };
        }
    }

    /// <summary>
    /// The cost of a line keeps step with its total, whatever the quantity. That of a unit does so once it is
    /// multiplied.
    /// </summary>
    private static bool IsOfUnit(Figure cost, Figure total, Figures figures)
    {
        if (UnitPrices.IsOfUnit(figures, cost) is { } byItem)
        {
            return byItem;
        }

        // Lines of one unit show the usual share of cost in a total, whichever the column is.
        var units = figures.Units;
        var rows = cost.SetRows.Where(row => total.Values[row] > 0).ToList();
        var (single, several) = (rows.FindAll(row => units[row] == 1), rows.FindAll(row => units[row] >= 2));
        var usual = single.Count > 0 ? Figure.Median(single.Select(row => cost.Values[row] / total.Values[row])) : 0.65;
        double Distance(Func<int, double> ofLine) =>
            Figure.Median(several.Select(row => Math.Abs(Math.Log(ofLine(row) / total.Values[row] / usual))));
        return several.Count < (single.Count > 0 ? 1 : 5) || cost.Marks.HasAny(Marks.PerUnit | Marks.Summed)
            ? cost.Meaning?.Field == Field.UnitCost
            : Distance(row => cost.Values[row] * units[row]) < Distance(row => cost.Values[row]);
    }
}
