namespace LiveInsight.Ingestion;

/// <summary>A figure as a term of an equation.</summary>
/// <param name="Sign">1 if it is added, −1 if it is taken off.</param>
internal sealed record Term(Figure Figure, int Sign, Portion Portion = Portion.Amount)
{
    public Role Role => Figure.Role;

    /// <summary>A running total on one row, after this term.</summary>
    public double Apply(double total, int row, double units)
    {
        var value = Figure.OrZero(row);
        var rate = Portion == Portion.Percent ? value / 100 : value;
        return Portion switch
        {
            Portion.Amount => total + (Sign * value),
            Portion.PerUnit => total + (Sign * value * units),
            _ when Role == Role.Tax && Sign < 0 => total / (1 + rate),
            _ => total * (1 + (Sign * rate)),
        };
    }
}

/// <summary>One figure is another with some terms added or taken off, on most rows.</summary>
/// <param name="Holds">By row; null where either side is blank.</param>
internal sealed record Equation(Figure Result, Figure Start, IReadOnlyList<Term> Terms, bool?[] Holds)
{
    public int Fits { get; } = Holds.Count(holds => holds == true);

    public int Rows { get; } = Holds.Count(holds => holds is not null);

    public bool IsExact => Fits * 50 >= Rows * 49;

    public Term? TermOf(Role role) => Terms.FirstOrDefault(term => term.Role == role);

    /// <summary>
    /// The share of the rows on which a figure is set that the equation holds on; 1 if there are none.
    /// </summary>
    public double ShareWhereSet(Figure figure)
    {
        var known = figure.SetRows.Where(row => Holds[row] is not null).ToList();
        return known.Count == 0 ? 1 : (double)known.Count(row => Holds[row] == true) / known.Count;
    }

    public string Describe(Figures figures)
    {
        var terms = Terms.Select(term =>
            $" {(term.Sign < 0 ? '−' : '+')} {figures.Quote(term.Figure)}" + term.Portion switch
            {
                Portion.Amount => "",
                Portion.PerUnit => " a unit",
                Portion.Fraction => " as a fraction",
                _ => " per cent",
            });
        return $"{figures.Quote(Result)} = {figures.Quote(Start)}{string.Concat(terms)} on {Fits:N0} of {Rows:N0} rows";
    }
}
