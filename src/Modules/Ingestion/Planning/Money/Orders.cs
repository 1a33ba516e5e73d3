namespace LiveInsight.Ingestion;

/// <summary>
/// The rows of each order in a table of lines: by their receipt number, or else by their moment of sale.
/// </summary>
internal sealed class Orders
{
    private readonly Figures figures;
    private readonly Plan plan;
    private readonly List<int[]> groups = [];

    public Orders(Figures figures, Evidence evidence)
    {
        (this.figures, plan) = (figures, figures.Plan);
        AreNamed = plan.Sources.ContainsKey(Field.Transaction);
        var time = plan.ColumnOf(Field.Time);
        var isTimed = evidence.IsWhole && time >= 0
            && evidence.Mostly(time, value => TimeParser.Parse(value)?.Clock > 0);
        if (plan.Header.LinesPrefix is null && (AreNamed || isTimed))
        {
            // Receipt numbers come round again, so lines of one order also share its store, till and day, where they
            // state those.
            var rows = figures.Rows;
            bool IsFilled(int column) => column >= 0 && Enumerable.Range(0, rows.Leading)
                .Count(row => rows.Text(row, column).Length == 0) * 10 < rows.Leading;
            int[] shared = [.. new[] { Field.Store, Field.Till, Field.Date }.Select(plan.ColumnOf).Where(IsFilled)];
            var dated = IsFilled(time) && !plan.Has(Field.Date) ? time : -1;
            groups = [.. rows.GroupBy([AreNamed ? plan.ColumnOf(Field.Transaction) : time, .. shared])
                .SelectMany(same => same
                .GroupBy(row => TimeParser.Parse(rows.Text(row, dated)) is { } moment ? (moment.Day, moment.Numbers)
                    : default, (_, order) => order.ToArray()))];
        }
    }

    /// <summary>A column numbers them.</summary>
    public bool AreNamed { get; }

    public double[] LineCounts => [.. groups.Select(rows => (double)rows.Length)];

    /// <summary>
    /// Whether a figure has one value for each order, on all its lines or only the first. Null when too few lines can
    /// show it.
    /// </summary>
    /// <param name="lines">The lines' own values: orders whose lines are all alike show nothing.</param>
    /// <param name="fewest">How many lines after their order's first it takes.</param>
    public bool? Repeats(Figure figure, Figure? lines, int fewest)
    {
        var item = Math.Max(plan.ColumnOf(Field.Sku), plan.ColumnOf(Field.Product));
        bool LinesDiffer(int[] rows) => lines is not null
            ? rows.DistinctBy(row => lines.Values[row]).Count() > 1
            : item < 0 || rows.DistinctBy(row => figures.Rows.Text(row, item)).Count() > 1;
        bool IsOnce(int[] rows) => rows.All(row => figure.Values[row] == figure.Values[rows[0]])
            || rows.Skip(1).All(row => double.IsNaN(figure.Values[row]));
        var telling = groups.FindAll(rows =>
            rows.Length > 1 && rows.Any(row => Figure.IsSet(figure.Values[row])) && LinesDiffer(rows));
        return telling.Sum(rows => rows.Length - 1) < fewest ? null : telling.Count(IsOnce) * 10 >= telling.Count * 9;
    }

    public Figure Once(Figure figure) => ByOrder(figure, rows => figure.Values[rows[0]], isAddedUp: false);

    public Figure AddedUp(Figure figure) => ByOrder(figure, rows => rows.Sum(figure.OrZero), isAddedUp: true);

    public Figures Table(List<Figure> byOrder) => figures.ByOrder(byOrder, groups.Count);

    /// <summary>A total that repeats shows that the lines of one moment are one receipt.</summary>
    public void AdoptAsTransactions()
    {
        if (plan.IsOpen(Field.Transaction) && groups.Exists(rows => rows.Length > 1))
        {
            plan.Sources[Field.Transaction] = new Source(plan.ColumnOf(Field.Time),
                "the lines of one moment share a total");
        }
    }

    private Figure ByOrder(Figure figure, Func<int[], double> valueOf, bool isAddedUp) =>
        new(figure.Source, figure.Role, [.. groups.Select(valueOf)])
        {
            Meaning = figure.Meaning,
            Sign = figure.Sign,
            ShowsPercent = figure.ShowsPercent,
            Price = figure.Price,
            Original = figure,
            IsAddedUp = isAddedUp,
        };
}
