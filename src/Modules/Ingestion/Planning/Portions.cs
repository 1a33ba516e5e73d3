namespace LiveInsight.Ingestion;

/// <summary>Tells a rate from an amount by its name and its values, where no total confirms either.</summary>
internal static class Portions
{
    /// <param name="decidesRevenue">It is taken off the line, so a wrong guess would change the totals.</param>
    public static Portion OfDiscount(MoneyColumns money, Term discount, Term line, bool decidesRevenue)
    {
        var rows = Enumerable.Range(0, money.Figures.Count).Where(row => Figures.IsSet(discount.Values[row])).ToList();
        var values = rows.Select(row => discount.Values[row]).ToList();
        if (Stated(money, discount, values) is { } stated)
        {
            return stated;
        }

        var mayBeFraction = values.TrueForAll(value => value <= 1) && values.Exists(value => value < 1);
        var mayBePercent = values.TrueForAll(value => value <= 100 && value % 5 == 0);
        if (mayBeFraction && (values.Count >= 10 || !decidesRevenue) && Figures.Median(rows.Select(row => line.Values[row])) >= 20)
        {
            money.Plan.Notes.Add($"{money.Quote(discount)} is a fraction: it never passes 1, however large the line.");
            return Portion.Fraction;
        }

        if (decidesRevenue && values.TrueForAll(value => value <= 100 && value % 0.5 == 0)
            && rows.Count(row => discount.Values[row] > line.Values[row]) * 20 > rows.Count)
        {
            money.Plan.Notes.Add($"{money.Quote(discount)} is a percentage: as an amount it would be more than the line.");
            return Portion.Percent;
        }

        // The field's own name, beside a unit price under its own name, means what the field does.
        var names = money.Plan.Header.Names;
        var isOwnName = names[discount.Source.Column] == Field.Discount.Name() && names[line.Source.Column] == Field.UnitPrice.Name();
        return decidesRevenue && (mayBeFraction || mayBePercent) && !(isOwnName && values.Count < 10)
            ? throw new RefusalException(
                $"{money.Quote(discount)} could be an amount or a {(mayBeFraction ? "fraction" : "percentage")}, and no total in the "
                    + "file shows which. "
                + $"Pass --set discount_is=amount or --set discount_is={(mayBeFraction ? "fraction" : "percent")}.")
            : Portion.Amount;
    }

    public static Portion OfTax(MoneyColumns money, Term tax, Term line)
    {
        var rows = Enumerable.Range(0, money.Figures.Count)
            .Where(row => Figures.IsSet(tax.Values[row]) && Figures.IsSet(line.Values[row])).ToList();
        var values = rows.Select(row => tax.Values[row]).ToList();
        if (Stated(money, tax, values) is { } stated)
        {
            return stated;
        }

        // An amount of tax follows the line, and a rate does not.
        var staysPut = rows.GroupBy(row => tax.Values[row])
            .Any(same => same.Max(row => line.Values[row]) > 1.5 * same.Min(row => line.Values[row])) && values.Distinct().Count() <= 6;
        return values.TrueForAll(Sums.IsUsualRate) && (staysPut || rows.Exists(row => tax.Values[row] > line.Values[row] / 2))
            ? Portion.Percent
            : staysPut && values.TrueForAll(value => Sums.IsUsualRate(value * 100)) ? Portion.Fraction
            : Portion.Amount;
    }

    /// <summary>A spreadsheet keeps 20% as 0.2, also under a name with a per cent sign.</summary>
    private static Portion? Stated(MoneyColumns money, Term term, List<double> values) =>
        money.Figures.ShowsPercent(term.Source.Column) ? term.Source.Marks.HasFlag(Marks.Rate) ? Portion.Percent : Portion.Amount
        : term.Source.Marks.HasFlag(Marks.Rate) ? values.TrueForAll(value => value <= 1) && values.Exists(value => value < 1)
            ? Portion.Fraction
            : Portion.Percent
        : values.Count == 0 ? Portion.Amount
        : null;
}
