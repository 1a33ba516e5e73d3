namespace LiveInsight.Ingestion;

/// <summary>
/// The part that a column of numbers plays in a sale. Its name proposes one, and arithmetic may change it.
/// </summary>
internal enum Role
{
    /// <summary>Known to be none of these, or left out by the user.</summary>
    Other,
    Unknown,
    Quantity,
    Price,
    Total,
    Discount,
    Tax,

    /// <summary>Shipping or a tip: billed, and not revenue.</summary>
    Charge,

    /// <summary>A service charge or the like: billed, and revenue.</summary>
    Surcharge,

    /// <summary>Kept by a processor or a marketplace, after the bill.</summary>
    Fee,
    Refund,
    Cost,
    Tender,

    /// <summary>Such as the tax on shipping.</summary>
    Aside,
}

/// <summary>The profile of a column of numbers, or of quantity × such a column.</summary>
/// <param name="values">By row, without signs: tills differ in what they write as negative. A blank is NaN.</param>
internal sealed class Figure(Source source, Role role, double[] values)
{
    private double? step;

    public Source Source { get; set; } = source;

    public Role Role { get; set; } = role;

    /// <summary>They are only evidence, so floats will do.</summary>
    public double[] Values { get; } = values;

    /// <summary>What its name says. Null for a name that says nothing.</summary>
    public Meaning? Meaning { get; init; }

    /// <summary>−1 if it is usually written as a negative number, as discounts and fees often are.</summary>
    public int Sign { get; init; } = 1;

    /// <summary>Its cells end in a per cent sign.</summary>
    public bool ShowsPercent { get; init; }

    /// <summary>Set if this is quantity × that price.</summary>
    public Figure? Price { get; init; }

    /// <summary>In a table of orders, the column that it comes from.</summary>
    public Figure? Original { get; init; }

    /// <summary>In a table of orders, each value is the sum over the order's lines.</summary>
    public bool IsAddedUp { get; init; }

    public int Column => Source.Column;

    public Marks Marks => Source.Marks;

    public bool IsProduct => Price is not null;

    public bool IsRate => Marks.HasFlag(Marks.Rate) || ShowsPercent;

    public bool IsEmpty => !Values.Any(IsSet);

    public bool IsWhole => Values.Count(value => value % 1 > 0) * 10 <= Values.Length;

    /// <summary>The user or a layout chose it, or its name leaves little room for anything else.</summary>
    public bool IsWellNamed =>
        Source.IsStated || (Meaning is { IsLoose: false } && !Marks.HasAny(Marks.Vague | Marks.Paid));

    /// <summary>What it is rounded to: a cent, or a whole yen or rupee.</summary>
    public double Step => step ??= Values.All(value => !(value % 1 > 0)) && Median(Values.Where(IsSet)) >= 100 ? 1
        : 0.01;

    public IEnumerable<int> SetRows => Enumerable.Range(0, Values.Length).Where(row => IsSet(Values[row]));

    public static bool IsSet(double value) => value is not (0 or double.NaN);

    public static double Median(IEnumerable<double> values) =>
        values.Where(double.IsFinite).Order().ToList() is { Count: > 0 } sorted ? sorted[sorted.Count / 2] : double.NaN;

    /// <summary>Columns that make one figure together, such as a central and a state tax.</summary>
    public static Figure SumOf(IReadOnlyList<Figure> figures)
    {
        var first = figures[0];
        var source = first.Source with
        {
            Addends =
            [.. figures.Skip(1).Select(figure => new Addend(figure.Column, figure.Sign * first.Sign))]
        };
        double[] sums = [.. first.Values.Select((_, row) => figures.Sum(figure => figure.OrZero(row)))];
        return new Figure(source, first.Role, sums)
        {
            Meaning = first.Meaning,
            Sign = first.Sign,
            IsAddedUp = first.IsAddedUp
        };
    }

    public double OrZero(int row) => double.IsNaN(Values[row]) ? 0 : Values[row];

    /// <summary>Whether its value on a row is the given one, but for rounding, which grows with the units.</summary>
    public bool Agrees(int row, double value, double units = 1) =>
        Math.Abs(Values[row] - value) <= (1.01 * Step) + (0.005 * Math.Min(units, value / 2));

    /// <summary>Its size beside another's, on the rows where both are set.</summary>
    public List<double> RatiosTo(Figure other) =>
        [.. Values.Zip(other.Values, (own, others) => own / others)
            .Where(ratio => double.IsFinite(ratio) && ratio > 0)];

    /// <summary>On most rows, within what a discount or a tax could make of the other.</summary>
    public bool IsNear(Figure other) =>
        RatiosTo(other) is { Count: > 0 } ratios
            && ratios.Count(ratio => ratio is >= 0.45 and <= 1.5) * 10 >= ratios.Count * 6;

    /// <summary>On more rows than slips of the hand would explain.</summary>
    public bool DiffersFrom(Figure other) => Enumerable.Range(0, Values.Length)
        .Count(row => !double.IsNaN(Values[row] + other.Values[row])
            && !Agrees(row, other.Values[row])) * 50 > Values.Length;

    public bool NeverExceeds(Figure other) => SetRows.All(row => !(Values[row] > other.Values[row] + other.Step));
}
