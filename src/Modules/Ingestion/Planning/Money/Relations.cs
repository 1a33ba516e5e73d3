namespace LiveInsight.Ingestion;

/// <summary>All the equations between a table's totals, and what they show each total to hold.</summary>
internal sealed class Relations
{
    private readonly Figures figures;

    public Relations(Figures figures)
    {
        this.figures = figures;
        Equations = Find();
        var taxes = Equations.SelectMany(equation => equation.Terms.Where(term => IsUnnamedTax(equation, term)))
            .ToList();
        if (taxes.Count > 0 && figures.Plan.IsOpen(Field.Tax) && figures.Of(Role.Tax).Count == 0)
        {
            taxes[0].Figure.Role = Role.Tax;
        }
    }

    public List<Equation> Equations { get; }

    /// <summary>
    /// The best evidence for a total: an equation that gives it, from quantity × price if there is one.
    /// </summary>
    public Equation? ProofOf(Figure total) =>
        Equations.Where(equation => equation.Result == total)
            .MaxBy(equation => (equation.Start.IsProduct, equation.Fits));

    /// <summary>The figures that equations link a total to, itself among them.</summary>
    public HashSet<Figure> LinkedTo(Figure total) => Reach(total, _ => true);

    /// <summary>
    /// The figures that are the same as a total also on the rows where a discount, a tax or the like is set.
    /// </summary>
    public HashSet<Figure> AlikeIn(Role role, Figure total) => Reach(total, equation => equation.TermOf(role) is null
        && figures.Of(role).TrueForAll(figure => equation.ShareWhereSet(figure) >= 0.8));

    /// <summary>
    /// Whether a discount is already off a total, a tax in it, and so on. Null if no equation shows it.
    /// </summary>
    public bool? IsApplied(Role role, Figure total)
    {
        var alike = AlikeIn(role, total);
        var verdicts = Equations.SelectMany(equation =>
            equation.Terms.Where(term => term.Role == role).SelectMany(term =>
        {
            // A tax that is taken off was inside the start.
            var (with, without) = role == Role.Tax && term.Sign < 0 ? (equation.Start, equation.Result)
                : (equation.Result, equation.Start);
            return new[] { (Figure: with, IsApplied: true), (Figure: without, IsApplied: false) };
        })).Where(verdict => alike.Contains(verdict.Figure)).ToList();

        // With two discounts, a total may have one off and the other still to come.
        return verdicts.Count == 0 ? null : verdicts.TrueForAll(verdict => verdict.IsApplied);
    }

    /// <summary>The discount or tax as the equations read it: an amount rather than a rate, where both fit.</summary>
    public Term? Confirmed(Role role, Figure total)
    {
        var linked = LinkedTo(total);
        return Equations.Where(equation => linked.Contains(equation.Result))
            .OrderByDescending(equation => (equation.Result == total || equation.Start == total, equation.Fits))
            .Select(equation => equation.TermOf(role)).OfType<Term>().OrderBy(term => term.Portion != Portion.Amount)
                .FirstOrDefault();
    }

    /// <summary>The terms other than discount and tax that went into a total, such as shipping or fees.</summary>
    public List<Term> ExtrasIn(Figure total)
    {
        var (extras, seen) = (new List<Term>(), new HashSet<Figure>());
        Equation? Fullest(Figure result) => Equations
            .Where(equation => equation.Result == result && !seen.Contains(equation.Start))
            .MaxBy(equation => (equation.Fits, equation.Terms.Count));
        for (var figure = total; seen.Add(figure) && Fullest(figure) is { } equation; figure = equation.Start)
        {
            extras.AddRange(equation.Terms.Where(term => term.Role is not (Role.Discount or Role.Tax)));
        }

        return [.. extras.DistinctBy(term => term.Figure)];
    }

    /// <summary>Whatever its name, what is added at a steady rate that a tax could have is a tax.</summary>
    private static bool IsUnnamedTax(Equation equation, Term term) =>
        term is { Role: Role.Unknown, Sign: > 0 } && equation.Terms.Count == 1
            && TaxRates.FitOnTop(equation.Start, term.Figure);

    private HashSet<Figure> Reach(Figure total, Func<Equation, bool> follows)
    {
        var (reached, usable) = (new HashSet<Figure> { total }, Equations.Where(follows).ToList());
        while (usable.Find(equation =>
            reached.Contains(equation.Result) != reached.Contains(equation.Start)) is { } next)
        {
            reached.UnionWith([next.Result, next.Start]);
        }

        return reached;
    }

    private List<Equation> Find()
    {
        var arithmetic = new Arithmetic(figures, figures.Units);
        var (totals, products) = (figures.Of(Role.Total), figures.Products);
        List<Equation> Solve(IEnumerable<Figure> results, List<Figure> starts, bool usesUnknown = true) =>
        [
            .. results.SelectMany(result =>
                starts.Where(start => start != result).Select(start => arithmetic.Solve(result, start, usesUnknown)))
                .OfType<Equation>(),
        ];

        // A column whose name means nothing is a total if the others add up to it, or it to them. Less its cost, a
        // total is profit.
        var isNamed = totals.Exists(total => total.IsWellNamed);
        var unknown = figures.Plan.Instructions.Map.GetValueOrDefault(Field.Amount) == "" ? []
            : figures.Of(Role.Unknown);
        var unnamed = Solve(unknown, [.. products, .. totals], usesUnknown: !isNamed)
            .Concat(Solve(totals, unknown, usesUnknown: false))
            .Where(equation => equation.Fits * 10 >= equation.Rows * 9 && equation.Rows > 2
                && equation.TermOf(Role.Cost) is null)
            .Where(equation => equation.Terms.Count > 0 || equation.Start.IsProduct)
            .OrderByDescending(equation => Figure.Median(equation.Result.Values));
        var terms = new HashSet<Figure>();
        foreach (var equation in unnamed.Where(equation => !terms.Contains(equation.Result)).ToList())
        {
            var found = equation.Result.Role == Role.Unknown ? equation.Result : equation.Start;
            found.Role = found.Role == Role.Unknown && !terms.Contains(found) ? Role.Total : found.Role;
            terms.UnionWith(equation.Terms.Select(term => term.Figure));
        }

        arithmetic = new Arithmetic(figures, figures.Units);
        totals = figures.Of(Role.Total);
        return Solve(totals, [.. products, .. totals]);
    }
}
