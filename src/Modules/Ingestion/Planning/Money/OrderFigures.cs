namespace LiveInsight.Ingestion;

/// <summary>
/// Tells the figures that are stated for a whole order, on each of its lines or only the first, from those of a line.
/// </summary>
internal sealed class OrderFigures
{
    private const string StatedOnce = "it is stated once for all the lines of an order";
    private const Marks Unfinished = Marks.Subtotal | Marks.Net | Marks.BeforeTax | Marks.BeforeDiscount;

    private readonly Figures figures;
    private readonly Plan plan;
    private readonly Orders orders;

    public OrderFigures(Figures figures, Orders orders) =>
        (this.figures, plan, this.orders) = (figures, figures.Plan, orders);

    /// <summary>
    /// Takes the orders' figures out of the table, and maps them. If that leaves the lines with no money, gives the
    /// table of orders to read it from.
    /// </summary>
    public Figures? Separate()
    {
        var totals = figures.Of(Role.Total).FindAll(IsTotalOfOrder);
        var once = figures.All.FindAll(figure =>
            figure.Source.IsStated && figure.Meaning?.Field is Field.OrderDiscount or Field.OrderTax);
        figures.All.RemoveAll(figure => totals.Contains(figure) || once.Contains(figure));
        List<Figure> lines = [.. figures.Of(Role.Total), .. figures.Products];
        if (totals.Count > 0)
        {
            orders.AdoptAsTransactions();
        }

        if (lines.Count == 0)
        {
            var others = figures.All.Where(figure =>
                figure.Role != Role.Quantity && orders.Repeats(figure, null, 1) != false);
            return totals.Count == 0 ? null : orders.Table([.. totals.Concat(once).Concat(others).Select(orders.Once)]);
        }

        var equation = BestEquation(totals, lines, once);
        MapTotal(totals, lines[0], equation);
        SeparateAdjustment(Role.Discount, Field.OrderDiscount, lines[0], equation);
        SeparateAdjustment(Role.Tax, Field.OrderTax, lines[0], equation);
        plan.ChargesRepeat = figures.All.Exists(figure =>
            figure.Role is Role.Charge or Role.Fee && orders.Repeats(figure, lines[0], 3) == true);
        if (plan.HasOrderFields)
        {
            plan.Notes.Add(
                "What is stated for a whole order counts once, and is shared out over its lines by their value.");
        }

        return null;
    }

    private bool IsTotalOfOrder(Figure total)
    {
        if (total.Source.IsStated)
        {
            return total.Meaning?.Field != Field.Amount || AskOfStatedAmount(total);
        }

        var lines = figures.Products.FirstOrDefault()
            ?? figures.Of(Role.Total).Find(other => other != total && orders.Repeats(other, null, 1) == false);
        if (lines is not null)
        {
            return orders.Repeats(total, lines, orders.AreNamed ? 1 : 3) == true;
        }

        // With nothing to compare it to, two things at one price look just like a repeated total.
        if (total.Values.Where(Figure.IsSet).Distinct().Count() < 2 || orders.Repeats(total, null, 1) != true)
        {
            return false;
        }

        if (orders.Repeats(total, null, 3) is null && total.Meaning?.Field != Field.OrderTotal)
        {
            plan.Ask(WhetherOfOrder(total, new Answer("Each line's").Mapping(Field.Amount, plan.Spell(total.Source))));
        }

        return true;
    }

    private bool AskOfStatedAmount(Figure total)
    {
        if (total.Source.IsFromUser && plan.Instructions.AmountIs is null && total.Values.Distinct().Count() > 1
            && orders.Repeats(total, figures.Products.FirstOrDefault(), 3) == true)
        {
            var doubt = WhetherOfOrder(total, new Answer("Each line's").Setting("amount_is", AmountIs.Billed));
            plan.Check(doubt with { Answers = [doubt.Answers[0].Mapping(Field.Amount, ""), doubt.Answers[1]] });
        }

        return false;
    }

    private Doubt WhetherOfOrder(Figure total, Answer ofLine) => new(
        $"{figures.Quote(total)} is the same on all the lines of an order. Is it the whole order's total, or each "
            + "line's?",
        [new Answer("The whole order's").Mapping(Field.OrderTotal, plan.Spell(total.Source)), ofLine]);

    /// <summary>How an order's total comes from its lines: the equation that gets nearest to what was billed.</summary>
    private Equation? BestEquation(List<Figure> totals, List<Figure> lines, List<Figure> statedOnce)
    {
        if (totals.Count == 0)
        {
            return null;
        }

        var terms = figures.All.FindAll(figure =>
            figure.Role is not (Role.Total or Role.Price or Role.Quantity or Role.Unknown));
        var repeated = terms.Where(figure => orders.Repeats(figure, lines[0], 1) != false).Concat(statedOnce);
        var summed = terms.Where(figure =>
            figure.Role is Role.Discount or Role.Tax || orders.Repeats(figure, lines[0], 1) == false);
        var table = orders.Table(
            [.. repeated.Select(orders.Once), .. summed.Where(figure => !figure.IsRate).Select(orders.AddedUp)]);
        var arithmetic = new Arithmetic(table, orders.LineCounts);
        var stated = totals.FindAll(total => total.Source.IsStated && total.Meaning?.Field == Field.OrderTotal);
        return (stated.Count > 0 ? stated : totals).Select(orders.Once)
            .SelectMany(total => lines.Select(line => arithmetic.Solve(total, orders.AddedUp(line)))).OfType<Equation>()
            .Where(equation => equation.TermOf(Role.Cost) is null)
            .MaxBy(equation => (!equation.Result.Marks.HasAny(Unfinished),
                equation.Terms.Count(term => term.Role is Role.Discount or Role.Tax),
                equation.TermOf(Role.Fee) is null && equation.TermOf(Role.Refund) is null, equation.Fits));
    }

    private void MapTotal(List<Figure> totals, Figure line, Equation? equation)
    {
        var finished = totals.Find(total => total.Source.IsStated)
            ?? totals.Where(total => !total.Marks.HasAny(Unfinished | Marks.Paid))
                .MaxBy(total => (total.IsWellNamed, Figure.Median(total.Values)));
        if (equation is not null && (equation.Result.Original!.Source.IsStated
            || !equation.Result.Marks.HasAny(Unfinished) || finished is null))
        {
            plan.Notes.Add($"For whole orders, {equation.Describe(figures)}.");
            var total = equation.Result.Original!;
            if (plan.IsOpen(Field.OrderTotal)
                && (!total.Marks.HasAny(Unfinished) || equation.TermOf(Role.Tax) is not null))
            {
                var undone = equation.Terms.Where(term =>
                    term.Role is not (Role.Discount or Role.Tax or Role.Surcharge))
                    .Select(term => new Addend(term.Figure.Column, -term.Sign * term.Figure.Sign));
                plan.Sources[Field.OrderTotal] = total.Source with { Evidence = StatedOnce, Addends = [.. undone] };
                plan.OrderTotalIsGoods = true;
                if (!equation.IsExact)
                {
                    SettleExcess(total, equation.Holds.Select((holds, order) =>
                        holds == false && equation.Result.Values[order] > equation.Start.Values[order]));
                }
            }
        }
        else if (finished is not null && plan.IsOpen(Field.OrderTotal))
        {
            plan.Sources[Field.OrderTotal] = finished.Source with { Evidence = StatedOnce };
            var (billed, summed) = (orders.Once(finished), orders.AddedUp(line));
            var excess = new Figure(
                finished.Source, Role.Tax, [.. billed.Values.Zip(summed.Values, (total, lines) => total - lines)]);
            if (excess.SetRows.Count() * 10 >= excess.Values.Length * 9 && TaxRates.FitOnTop(summed, excess))
            {
                plan.OrderTotalStands = true;
                plan.Notes.Add($"{figures.Quote(finished)} is its lines and a steady rate on top, as with a tax.");
                return;
            }

            SettleExcess(finished, billed.RatiosTo(summed).Select(ratio => ratio > 1.005));
        }
    }

    /// <summary>
    /// An order that was billed less than its lines had a discount. One that was billed more had extras, or shipping.
    /// </summary>
    private void SettleExcess(Figure total, IEnumerable<bool> isBilledMore)
    {
        var excesses = isBilledMore.ToList();
        if (excesses.Count(isMore => isMore) * 50 <= excesses.Count)
        {
            return;
        }

        if (plan.OrderTotalIsGoods && figures.Of(Role.Charge).Count > 0)
        {
            plan.OrderTotalStands = true;
            plan.Warnings.Add(
                $"{figures.Quote(total)} is sometimes more than the lines of its order come to. The order's total "
                + "stands.");
        }
        else
        {
            var column = plan.Spell(total.Source);
            plan.Check(new Doubt(
                $"{figures.Quote(total)} is more than the lines of its order come to, and no column shows why. What "
                    + "was billed for the goods?",
                [
                    new Answer("The lines: the rest is shipping or tips").Mapping(Field.OrderTotal, column),
                    new Answer("The order's total").Mapping(Field.OrderTotal, column).Mapping(Field.Amount, "")
                        .Mapping(Field.UnitPrice, ""),
                ]));
        }
    }

    private void SeparateAdjustment(Role role, Field field, Figure line, Equation? equation)
    {
        var term = equation?.TermOf(role);
        if (term is { Portion: Portion.Percent or Portion.Fraction, Figure.Original: { } rate })
        {
            rate.Source = rate.Source with { Marks = rate.Marks | Marks.Rate };
            plan.TaxIsOnTop |= role == Role.Tax;
            return;
        }

        plan.TaxIsOnTop |= role == Role.Tax && term is { Figure.IsAddedUp: true } && equation!.Start.Original == line;
        var repeated = figures.Of(role).FindAll(figure => !figure.Source.IsStated && !figure.IsRate
            && (orders.Repeats(figure, line, figure.Meaning?.Field == field ? 1 : 3)
                ?? (role == Role.Discount && orders.Repeats(figure, null, 3) == true)));

        // A rate is the same on every line too, so only values that no rate has give a figure of the order away.
        var once = term is not null
            ? term.Figure.IsAddedUp ? null : term.Figure.Original ?? term.Figure
            : repeated.Find(figure => figure.Meaning?.Field == field || !MayBeRate(figure));
        if (once is not null && plan.IsOpen(field))
        {
            figures.All.RemoveAll(figure => once.Source.Columns.Contains(figure.Column));
            plan.Sources[field] = once.Source with { Evidence = StatedOnce };
            if (role == Role.Tax && !plan.Has(Field.OrderTotal))
            {
                SettleOrderTax(once, line);
            }
        }
        else if (role == Role.Discount && term is null && line.IsProduct && plan.Instructions.DiscountIs is null
            && repeated.Find(figure => figure.Values.Any(value => value > 1)) is { } discount)
        {
            plan.Ask(new Doubt($"{figures.Quote(discount)} is the same on all the lines of an order. What is it?",
            [
                new Answer("An amount taken off the order once").Mapping(field, plan.Spell(discount.Source)),
                new Answer("A percentage").Setting("discount_is", Portion.Percent),
                new Answer("An amount taken off each line").Setting("discount_is", Portion.Amount),
            ]));
            figures.All.Remove(discount);
        }
    }

    private static bool MayBeRate(Figure figure) =>
        figure.Values.Where(Figure.IsSet).All(value => figure.Role == Role.Tax
        ? TaxRates.IsUsual(value) || TaxRates.IsUsual(value * 100)
        : value <= 1 || (value <= 100 && value % 0.5 == 0));

    /// <summary>With no order's total to show it, the rates tell whether the lines include the order's tax.</summary>
    private void SettleOrderTax(Figure tax, Figure line)
    {
        var isInside = plan.Instructions.PriceIs is { } stated ? stated == PriceIs.WithTax
            : line.Marks.HasAny(Marks.WithTax | Marks.BeforeTax) ? line.Marks.HasFlag(Marks.WithTax)
            : TaxRates.IsInside(orders.AddedUp(line), orders.Once(tax));
        plan.PriceIs = isInside == true ? PriceIs.WithTax : PriceIs.BeforeTax;
        if (isInside is null)
        {
            plan.Check(MoneyDoubts.WhetherPriceHasTax(figures.Quote(line), figures.Quote(tax)));
        }
    }
}
