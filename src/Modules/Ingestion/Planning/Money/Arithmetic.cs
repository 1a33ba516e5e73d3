namespace LiveInsight.Ingestion;

/// <summary>
/// Searches for the equation between two figures: result = start − a discount + a tax ± other columns. Every way to
/// write that is tried on a few rows, and the best one is then checked on all.
/// </summary>
internal sealed class Arithmetic
{
    private const int SpreadRows = 24;
    private const int MostOthers = 10;
    private const double LeastShare = 0.6;

    /// <summary>On fewer rows, a column of unknown meaning could fit by chance.</summary>
    private const int FewestRowsForUnknown = 3;

    private readonly double[] units;
    private readonly List<Term?> discounts;
    private readonly List<Term?> taxes;
    private readonly List<Term[]> others;
    private readonly int[] rareRows;

    public Arithmetic(Figures figures, double[] units, bool usesOthers = true)
    {
        this.units = units;
        discounts = [null, .. WaysToRead(figures.Of(Role.Discount), -1)];
        taxes = [null, .. WaysToRead(figures.Of(Role.Tax), 1)];
        others = [[], .. usesOthers ? OtherTerms(figures) : []];
        var terms = discounts.Concat(taxes).Concat(others.SelectMany(set => set)).OfType<Term>();
        rareRows = [.. terms.Select(term => term.Figure).Distinct().SelectMany(figure => figure.SetRows.Take(3))
            .Distinct()];
    }

    /// <summary>The simplest equation that holds on the most rows; null when none holds on most.</summary>
    public Equation? Solve(Figure result, Figure start, bool usesUnknown = true)
    {
        bool IsKnown(int row) => !double.IsNaN(result.Values[row]) && Figure.IsSet(start.Values[row]);
        int[] rows = [.. Enumerable.Range(0, units.Length).Where(IsKnown)];
        int[] trial = [.. rows.Where((_, index) => index % ((rows.Length / SpreadRows) + 1) == 0)
            .Union(rareRows.Where(IsKnown))];
        if (Figure.Median(trial.Select(row => result.Values[row] / start.Values[row])) is not (> 0.1 and < 5))
        {
            return null;
        }

        Term[]? best = null;
        var fewestMisses = (trial.Length * 7 / 10) + 1;
        foreach (var terms in Candidates(result, start, usesUnknown && rows.Length >= FewestRowsForUnknown)
            .TakeWhile(_ => fewestMisses > 0))
        {
            var misses = 0;
            for (var index = 0; index < trial.Length && misses < fewestMisses; index++)
            {
                misses += Holds(result, start, terms, trial[index]) ? 0 : 1;
            }

            (best, fewestMisses) = misses < fewestMisses ? (terms, misses) : (best, fewestMisses);
        }

        Equation Check(Term[] terms) => new(result, start, terms,
            [.. Enumerable.Range(0, units.Length)
                .Select(row => IsKnown(row) ? Holds(result, start, terms, row) : (bool?)null)]);
        if (best is null)
        {
            return null;
        }

        // A term that mends only a few of the rows on which it is set does so by chance.
        var tried = Check(best);
        var equation = Check(Array.FindAll(best, term => tried.ShareWhereSet(term.Figure) >= LeastShare));
        return equation.Fits >= equation.Rows * LeastShare ? equation : null;
    }

    /// <summary>Each column as an amount or a rate, and then all the amounts together.</summary>
    private static IEnumerable<Term> WaysToRead(List<Figure> figures, int sign)
    {
        var filled = figures.FindAll(figure => !figure.IsEmpty);
        var amounts = filled.FindAll(figure => !figure.IsRate);
        var single = filled.SelectMany(figure => PortionsOf(figure).Select(portion => new Term(figure, sign, portion)))
            .OrderBy(term => term.Portion != Portion.Amount || term.Figure.IsRate);
        return amounts.Count > 1 ? single.Append(new Term(Figure.SumOf(amounts), sign)) : single;
    }

    private static Portion[] PortionsOf(Figure figure) =>
        figure.IsAddedUp ? [Portion.Amount]
        : figure.IsRate ? [Portion.Percent, Portion.Fraction, Portion.Amount]
        : Enum.GetValues<Portion>();

    /// <summary>
    /// One or two further columns, or all that is billed on top, with or without all that is kept back.
    /// </summary>
    private static IEnumerable<Term[]> OtherTerms(Figures figures)
    {
        List<Term> Terms(int sign, params Role[] roles) =>
            [.. roles.SelectMany(figures.Of).Where(figure => !figure.IsEmpty).Select(figure => new Term(figure, sign))];
        var (billed, fees, refunds) = (Terms(1, Role.Charge, Role.Surcharge), Terms(-1, Role.Fee),
            Terms(-1, Role.Refund));
        List<Term> named = [.. billed.Concat(fees).Concat(refunds).Concat(Terms(-1, Role.Cost))
            .Concat(Terms(1, Role.Aside))
            .Concat(Terms(-1, Role.Aside)).Take(MostOthers)];
        List<Term> unnamed = [.. Terms(1, Role.Unknown, Role.Fee), .. Terms(-1, Role.Unknown)];
        Term[][] together = [[.. billed], [.. billed, .. fees], [.. billed, .. refunds],
            [.. billed, .. fees, .. refunds], [.. fees]];
        return named.Select(term => (Term[])[term])
            .Concat(named.SelectMany((first, index) => named.Skip(index + 1).Select(second => (Term[])[first, second])))
            .Concat(together.Where(terms => terms.Length > 2))
            .Concat(unnamed.Select(term => (Term[])[term]))
            .Concat(billed.Count > 0 ? unnamed.Select(term => (Term[])[.. billed, term]) : []);
    }

    /// <summary>The simplest first.</summary>
    private IEnumerable<Term[]> Candidates(Figure result, Figure start, bool usesUnknown)
    {
        // Between two columns, what is taken off one is added to the other, so one direction is enough.
        bool Suits(Term term) => term.Figure != result && term.Figure != start && term.Figure != start.Price
            && term.Role switch
            {
                Role.Unknown => usesUnknown && (term.Sign > 0 || start.IsProduct),
                Role.Fee => term.Sign < 0 || start.IsProduct,
                _ => true,
            };
        List<Term?> taxTerms = start.IsProduct
            ? [.. taxes, .. taxes.OfType<Term>().Select(tax => tax with { Sign = -1 })] : taxes;
        return
            from rest in others
            where rest.All(Suits)
            from tax in taxTerms
            from discount in discounts
            select (Term[])[.. new[] { discount, tax }.OfType<Term>(), .. rest];
    }

    private bool Holds(Figure result, Figure start, Term[] terms, int row)
    {
        var total = start.Values[row];
        foreach (var term in terms)
        {
            total = term.Apply(total, row, units[row]);
        }

        return result.Agrees(row, total, (start.IsProduct ? units[row] : 0) + terms.Length);
    }
}
