namespace LiveInsight.Ingestion;

/// <summary>Tells the totals, discounts and taxes that belong to a whole order from those that belong to a line.</summary>
internal static class OrderColumns
{
    private const Marks Partial = Marks.Subtotal | Marks.Net | Marks.BeforeTax | Marks.BeforeDiscount;

    public static void Separate(MoneyColumns money)
    {
        var plan = money.Plan;
        if (plan.Header.LinesPrefix is not null)
        {
            return;
        }

        var orders = OrdersOf(money);
        var gross = money.Prices.Count > 0 ? money.Times(money.Prices[0]) : null;
        (Field, List<Term>)[] ofOrder =
            [(Field.OrderTotal, money.Totals), (Field.OrderDiscount, money.Discounts), (Field.OrderTax, money.Taxes)];
        foreach (var (field, terms) in ofOrder)
        {
            // "Grand total" is the line's where it differs from line to line, or where every order has one line.
            if (plan.Sources.TryGetValue(field, out var source) && !source.IsStated
                && Repeats(money, orders, money.TermOf(source), null, fewest: 1) != true)
            {
                plan.Sources.Remove(field);
                terms.Insert(0, money.TermOf(source));
            }
        }

        var repeated = money.Totals.Where(total => !total.Source.IsStated && IsOfOrder(money, orders, total, gross)).ToList();
        money.Totals.RemoveAll(repeated.Contains);
        var lines = money.Totals.FirstOrDefault() ?? gross;
        if (plan.IsOpen(Field.OrderTotal) && repeated.Where(total => lines is null || (total.Source.Marks & Partial) == 0)
            .MaxBy(total => total.Values.Where(Figures.IsSet).Sum()) is { } whole)
        {
            plan.Sources[Field.OrderTotal] = whole.Source with { Evidence = "it is stated once for all the lines of an order" };
        }

        var byOrder = lines is null || !plan.Sources.ContainsKey(Field.OrderTotal) ? null : SumByOrder(money, orders, lines);
        Separate(money, orders, lines, Field.OrderDiscount, money.Discounts, byOrder?.Discount);
        Separate(money, orders, lines, Field.OrderTax, money.Taxes, byOrder?.Tax);
        if (lines is not null && byOrder is null && orders.Count > 0 && plan.Sources.TryGetValue(Field.OrderTotal, out var unexplained))
        {
            plan.Warnings.Add($"{plan.Quote(unexplained.Column)} is not the sum of its order's lines, discount and tax. What it has more "
                + "is taken for shipping or tips, and left out.");
        }

        if (plan.HasOrderFields)
        {
            plan.Notes.AddRange(byOrder is null ? [] : [$"For whole orders, {money.Describe(byOrder)}."]);
            plan.Notes.Add(lines is null
                ? "Lines have no price of their own, so each order's total is shared out over them by quantity."
                : "What is stated for a whole order counts once, and is shared out over its lines by their value.");
        }
    }

    private static List<int[]> OrdersOf(MoneyColumns money)
    {
        var plan = money.Plan;
        if (plan.ColumnOf(Field.Transaction) < 0)
        {
            return [];
        }

        // Receipt numbers come round again, so lines of one order also share its store and time, where they state those.
        var rows = Enumerable.Range(0, money.Figures.Leading).ToList();
        bool IsFilled(int column) => column >= 0 && rows.Count(row => money.Figures.Text(row, column).Length == 0) * 10 < rows.Count;
        var shared = new[] { Field.Store, Field.Date, Field.Time }.Select(plan.ColumnOf).Where(IsFilled);
        return money.Figures.GroupBy([plan.ColumnOf(Field.Transaction), .. shared]);
    }

    private static bool IsOfOrder(MoneyColumns money, List<int[]> orders, Term total, Term? gross)
    {
        var others = gross ?? money.Totals.Find(other => other != total && Repeats(money, orders, other, null, fewest: 1) == false);
        if (others is not null)
        {
            return Repeats(money, orders, total, others, fewest: 1) == true;
        }

        // With nothing to compare it to, two things at one price look just like a repeated total.
        var varies = total.Values.Where(Figures.IsSet).Distinct().Count() > 1;
        if (!varies || Repeats(money, orders, total, null, fewest: 1) != true)
        {
            return false;
        }

        return Repeats(money, orders, total, null, fewest: 3) ?? throw new RefusalException(
            $"{money.Quote(total)} is the same on the lines of an order, so it may be the order's total or each line's. Pass "
            + $"{money.Plan.MapOption(Field.OrderTotal, total.Source.Column)} or {money.Plan.MapOption(Field.Amount, total.Source.Column)}.");
    }

    /// <summary>
    /// Whether a column has one value for each order, on all its lines or only the first. Null when too few orders can show it.
    /// </summary>
    /// <param name="lines">The lines' values: orders whose lines are all alike show nothing.</param>
    private static bool? Repeats(MoneyColumns money, List<int[]> orders, Term term, Term? lines, int fewest)
    {
        var item = Math.Max(money.Plan.ColumnOf(Field.Sku), money.Plan.ColumnOf(Field.Product));
        var telling = orders.Where(rows => rows.Any(row => Figures.IsSet(term.Values[row])) && (lines is null
            ? rows.Length > 1 && (item < 0 || rows.DistinctBy(row => money.Figures.Text(row, item)).Count() > 1)
            : rows.DistinctBy(row => lines.Values[row]).Count() > 1)).ToList();
        var once = telling.Count(rows => rows.All(row => term.Values[row] == term.Values[rows[0]])
            || rows.Skip(1).All(row => double.IsNaN(term.Values[row])));
        return telling.Count < fewest ? null : once * 10 >= telling.Count * 9;
    }

    private static Sum? SumByOrder(MoneyColumns money, List<int[]> orders, Term lines)
    {
        double[] First(double[] values) => [.. orders.Select(rows => values[rows[0]])];
        Term Added(Term term) => term with
        {
            Values = [.. orders.Select(rows => rows.Select(row => term.Values[row]).Where(Figures.IsSet).Sum())],
            IsAddedUp = true,
        };
        Term Once(Term term) => term with { Values = First(term.Values) };
        List<Term> Parts(List<Term> terms, Field stated) =>
        [
            .. terms.Where(term => Repeats(money, orders, term, lines, fewest: 1) == true).Select(Once),
            .. terms.Select(Added),
            .. money.Plan.Sources.Where(source => source.Key == stated).Select(source => Once(money.TermOf(source.Value))),
        ];

        var sums = new Sums([.. orders.Select(rows => (double)rows.Length)], Parts(money.Discounts, Field.OrderDiscount),
            Parts(money.Taxes, Field.OrderTax), money.Extras is null ? null : First(money.Extras));
        return sums.Best(Once(money.TermOf(money.Plan.Sources[Field.OrderTotal])), Added(lines));
    }

    /// <param name="inSum">How it enters the order's total, if it does.</param>
    private static void Separate(MoneyColumns money, List<int[]> orders, Term? lines, Field field, List<Term> terms, Part? inSum)
    {
        var plan = money.Plan;
        if (inSum is { Portion: Portion.Percent or Portion.Fraction } && terms.Find(term => term.Source == inSum.Term.Source) is { } rate)
        {
            terms[terms.IndexOf(rate)] = rate with { Source = rate.Source with { Marks = rate.Source.Marks | Marks.Rate } };
            plan.TaxIsOnTop |= field == Field.OrderTax;
            return;
        }

        // A rate is the same on every line too. Beside priced lines, only a tax whose values are no rates gives itself away.
        bool IsNoRate(double value) => Figures.IsSet(value) && !Sums.IsUsualRate(value) && !Sums.IsUsualRate(value * 100);
        bool SeemsOnce(Term term) => !term.Source.Marks.HasFlag(Marks.Rate) && !money.Figures.ShowsPercent(term.Source.Column)
            && Repeats(money, orders, term, lines, fewest: lines is null ? 1 : 3) == true
            && (lines is null || (field == Field.OrderTax && term.Values.Any(IsNoRate)));
        var once = terms.Find(term => !term.Source.IsStated
            && (inSum?.Term.Source == term.Source ? !inSum.Term.IsAddedUp : SeemsOnce(term)));
        if (once is not null && plan.IsOpen(field))
        {
            terms.Remove(once);
            plan.Sources[field] = once.Source with { Evidence = "it is stated once for all the lines of an order" };
        }
        else if (field == Field.OrderDiscount && money.Totals.Count == 0 && inSum is null && plan.Instructions.DiscountIs is null
            && terms is [{ Source: { IsStated: false, Marks: Marks.None } } discount, ..]
            && !money.Figures.ShowsPercent(discount.Source.Column)
            && discount.Values.Any(value => value > 1) && Repeats(money, orders, discount, lines, fewest: 3) == true)
        {
            throw new RefusalException(
                $"{money.Quote(discount)} is the same on all the lines of an order. Pass {plan.MapOption(field, discount.Source.Column)} "
                + "if it is taken off the order once, or --set discount_is=percent, or --set discount_is=amount if it is taken off each line.");
        }
    }
}
