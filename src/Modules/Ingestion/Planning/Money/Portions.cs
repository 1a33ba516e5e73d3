namespace LiveInsight.Ingestion;

/// <summary>Tells a rate from an amount by its name and its values, where no equation confirms either.</summary>
internal static class Portions
{
    private const int EnoughValues = 10;

    /// <summary>The likelier reading, and the other one if the values allow two.</summary>
    public static (Portion Likely, Portion? Other) OfDiscount(Plan plan, Figure discount, Figure line)
    {
        var rows = discount.SetRows.ToList();
        var values = rows.ConvertAll(row => discount.Values[row]);
        if (ByName(discount, values) is { } named)
        {
            return (named, null);
        }

        // It never passes 1, however large the line.
        var mayBeFraction = AreFractions(values);
        if (mayBeFraction && Figure.Median(rows.Select(row => line.Values[row])) >= 20)
        {
            return (Portion.Fraction, values.Count >= EnoughValues ? null : Portion.Amount);
        }

        // As an amount it would be more than the line.
        if (values.TrueForAll(value => value <= 100 && value % 0.5 == 0)
            && rows.Count(row => discount.Values[row] > line.Values[row]) * 20 > rows.Count)
        {
            return (Portion.Percent, null);
        }

        // The field's own name, beside a unit price under its own name, means what the field does.
        var names = plan.Header.Names;
        var isOwnName = names[discount.Column] == Field.Discount.Name() && names[line.Column] == Field.UnitPrice.Name();
        if ((isOwnName && values.Count < EnoughValues) || discount.Marks.HasFlag(Marks.Summed))
        {
            return (Portion.Amount, null);
        }

        var mayBePercent = values.TrueForAll(value => value <= 100 && value % 5 == 0)
            || (values.Count >= EnoughValues && values.TrueForAll(value => value <= 70 && value % 1 == 0));
        return (Portion.Amount, mayBeFraction ? Portion.Fraction : mayBePercent ? Portion.Percent : null);
    }

    /// <summary>
    /// How a discount's amount is stated, if a rate beside it shows that the total is after it: the rate gives the
    /// amount only from the total and the amount together. Otherwise null.
    /// </summary>
    public static Portion? OfDiscountTaken(Figures figures, Figure total)
    {
        var discounts = figures.Of(Role.Discount).FindAll(figure => !figure.IsEmpty);
        if ((discounts.Find(one => one.IsRate), discounts.Find(one => !one.IsRate)) is not ({ } rate, { } amount))
        {
            return null;
        }

        var rows = amount.SetRows.ToList();
        var scale = AreFractions([.. rate.Values.Where(Figure.IsSet)]) ? 1 : 100;
        bool Fits(Func<int, double> before) =>
            rows.Count(row => amount.Agrees(row, before(row) * rate.Values[row] / scale)) * 10 >= rows.Count * 9;
        double OfUnit(int row) => total.Values[row] / figures.Units[row];
        return Fits(row => total.Values[row]) || Fits(OfUnit) ? null
            : Fits(row => total.Values[row] + amount.Values[row]) ? Portion.Amount
            : Fits(row => OfUnit(row) + amount.Values[row]) ? Portion.PerUnit
            : null;
    }

    public static Portion OfTax(Figure tax, Figure line)
    {
        var rows = tax.SetRows.Where(row => Figure.IsSet(line.Values[row])).ToList();
        var values = rows.ConvertAll(row => tax.Values[row]);
        if (ByName(tax, values) is { } named)
        {
            return named;
        }

        // An amount of tax follows the line, and a rate does not.
        var staysPut = values.Distinct().Count() <= 6 && rows.GroupBy(row => tax.Values[row])
            .Any(same => same.Max(row => line.Values[row]) > 1.5 * same.Min(row => line.Values[row]));
        if (values.TrueForAll(TaxRates.IsUsual)
            && (staysPut || rows.Exists(row => tax.Values[row] > line.Values[row] / 2)))
        {
            return Portion.Percent;
        }

        return staysPut && values.TrueForAll(value => TaxRates.IsUsual(value * 100)) ? Portion.Fraction
            : Portion.Amount;
    }

    private static bool AreFractions(List<double> values) =>
        values.TrueForAll(value => value <= 1) && values.Exists(value => value < 1);

    private static Portion? ByName(Figure figure, List<double> values)
    {
        // Each cell with a per cent sign is read as a rate, whatever its column is.
        if (figure.ShowsPercent)
        {
            return figure.Marks.HasFlag(Marks.Rate) ? Portion.Percent : Portion.Amount;
        }

        // A spreadsheet keeps 20% as 0.2, also under a name with a per cent sign.
        if (figure.Marks.HasFlag(Marks.Rate))
        {
            return AreFractions(values) ? Portion.Fraction : Portion.Percent;
        }

        return values.Count == 0 ? Portion.Amount : figure.Marks.HasFlag(Marks.PerUnit) ? Portion.PerUnit : null;
    }
}
