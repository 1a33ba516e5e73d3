namespace LiveInsight.Ingestion;

/// <summary>A column of figures. Quantity × price is one too, with the price for its source.</summary>
internal sealed record Term(Source Source, double[] Values, bool IsProduct = false)
{
    /// <summary>Each value is the sum over an order's lines.</summary>
    public bool IsAddedUp { get; init; }
}

/// <summary>A discount or a tax, read in one of the ways that it could be meant.</summary>
internal sealed record Part(Term Term, Portion Portion);

/// <summary>total = start − discount + tax, and perhaps + shipping, on most rows.</summary>
internal sealed record Sum(Term Total, Term Start, Part? Discount, Part? Tax, bool HasExtras, int Fits, int Rows);

/// <summary>Finds the sums that hold between a table's columns.</summary>
/// <param name="extras">Shipping and tips, added up.</param>
internal sealed class Sums(double[] units, IReadOnlyList<Term> discounts, IReadOnlyList<Term> taxes, double[]? extras)
{
    // Sales taxes go by quarters of a per cent, but for a few.
    private static readonly double[] UsualRates = [.. Enumerable.Range(8, 101).Select(quarters => quarters / 4.0)
        .Where(rate => rate < 10.5 || rate % 0.5 == 0), 2.1, 2.6, 3.8, 7.7, 8.1, 8.875];

    public static bool Agree(double left, double right, double units = 1) =>
        Math.Abs(left - right) <= 0.0101 + (0.005 * Math.Min(units, left / 2));

    public static bool IsUsualRate(double percent) => UsualRates.Any(rate => Math.Abs(rate - percent) < 1e-6);

    /// <summary>Whether a tax is inside a total, going by which reading gives usual rates. Null when they do equally well.</summary>
    public static bool? IsTaxInside(double[] totals, double[] taxes)
    {
        var rows = Enumerable.Range(0, totals.Length).Where(row => Figures.IsSet(totals[row]) && Figures.IsSet(taxes[row]))
            .Take(300).ToList();
        (int Rows, int Rates) Explained(bool inside)
        {
            var (left, rates) = (rows.ToList(), 0);
            for (; rates < 3 && left.Count * 10 > rows.Count; rates++)
            {
                bool Gives(double rate, int row) => Math.Abs((totals[row] * rate / (inside ? 100 + rate : 100)) - taxes[row]) <= 0.0051;
                var best = UsualRates.MaxBy(rate => left.Count(row => Gives(rate, row)));
                left.RemoveAll(row => Gives(best, row));
            }

            return (rows.Count - left.Count, rates);
        }

        var (within, onTop) = (Explained(inside: true), Explained(inside: false));
        var (winner, loser) = (within.Rows, -within.Rates).CompareTo((onTop.Rows, -onTop.Rates)) > 0 ? (within, onTop) : (onTop, within);
        var isClear = winner.Rows * 10 >= rows.Count * 9 && rows.Count > winner.Rates
            && (loser.Rows * 10 < rows.Count * 9 || loser.Rates > winner.Rates);
        return isClear ? winner == within : null;
    }

    /// <summary>The simplest sum that gives the total on most rows; null when none does.</summary>
    public Sum? Best(Term total, Term start)
    {
        int[] rows = [.. Enumerable.Range(0, units.Length)
            .Where(row => !double.IsNaN(total.Values[row]) && Figures.IsSet(start.Values[row]))];
        Sum? best = null;
        foreach (var hasExtras in extras is null ? [false] : (bool[])[false, true])
        {
            foreach (var tax in Parts(taxes))
            {
                foreach (var discount in Parts(discounts))
                {
                    var fits = rows.Count(row =>
                        Agree(total.Values[row], Work(start, discount, tax, row) + (hasExtras ? extras![row] : 0), units[row]));
                    best = fits > (best?.Fits ?? 0) ? new Sum(total, start, discount, tax, hasExtras, fits, rows.Length) : best;
                }
            }

            if (best?.Fits == rows.Length)
            {
                break;
            }
        }

        // A part that mends only a few of the rows on which it is set does so by chance.
        bool Holds(Part? part) => part is null || rows.Where(row => Figures.IsSet(part.Term.Values[row])).ToList() is var set
            && set.Count(row => Agree(total.Values[row], Work(start, best.Discount, best.Tax, row) + (best.HasExtras ? extras![row] : 0),
                units[row])) * 10 >= set.Count * 6;
        return best is null || best.Fits * 10 < rows.Length * 6
            ? null
            : best with { Discount = Holds(best.Discount) ? best.Discount : null, Tax = Holds(best.Tax) ? best.Tax : null };
    }

    private static IEnumerable<Part?> Parts(IEnumerable<Term> terms) => terms
        .SelectMany(term => (term.Source.Marks.HasFlag(Marks.Rate)
            ? [Portion.Percent, Portion.Fraction, Portion.Amount]
            : Enum.GetValues<Portion>()).Select(portion => new Part(term, portion)))
        .Prepend(null);

    private double Work(Term start, Part? discount, Part? tax, int row)
    {
        var net = start.Values[row] - Size(discount, start.Values[row], row);
        return net + Size(tax, net, row);
    }

    private double Size(Part? part, double of, int row) =>
        part is null || double.IsNaN(part.Term.Values[row]) ? 0 : part.Term.Values[row] * part.Portion switch
        {
            Portion.Amount => 1,
            Portion.PerUnit => units[row],
            Portion.Fraction => of,
            _ => of / 100,
        };
}
