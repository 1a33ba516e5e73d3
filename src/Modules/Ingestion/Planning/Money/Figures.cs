namespace LiveInsight.Ingestion;

/// <summary>Every column of numbers in a table of sales, each with the role that its name proposes.</summary>
internal sealed class Figures
{
    private const int MostOfRole = 8;

    private static readonly Dictionary<Field, Role> Roles = new()
    {
        [Field.Quantity] = Role.Quantity,
        [Field.UnitPrice] = Role.Price,
        [Field.Amount] = Role.Total,
        [Field.OrderTotal] = Role.Total,
        [Field.OrderSubtotal] = Role.Total,
        [Field.Discount] = Role.Discount,
        [Field.OrderDiscount] = Role.Discount,
        [Field.Tax] = Role.Tax,
        [Field.OrderTax] = Role.Tax,
        [Field.Shipping] = Role.Charge,
        [Field.Tip] = Role.Charge,
        [Field.Fee] = Role.Fee,
        [Field.Refunded] = Role.Refund,
        [Field.Cost] = Role.Cost,
        [Field.UnitCost] = Role.Cost,
    };

    private readonly Dictionary<Figure, Figure> products = [];
    private Figure? quantity;

    private Figures(Plan plan, FigureRows rows, List<Figure> all, int count)
    {
        (Plan, Rows, All) = (plan, rows, all);
        Units = [.. Enumerable.Repeat(1.0, count)];
    }

    public Plan Plan { get; }

    public FigureRows Rows { get; }

    /// <summary>The best named first.</summary>
    public List<Figure> All { get; }

    /// <summary>By row; 1 where there is no quantity.</summary>
    public double[] Units { get; private set; }

    public int Count => Units.Length;

    public Figure? Quantity
    {
        get => quantity;
        set
        {
            (quantity, Units) = (value, value?.Values ?? [.. Enumerable.Repeat(1.0, Count)]);
            products.Clear();
        }
    }

    /// <summary>Quantity × each price.</summary>
    public List<Figure> Products => [.. Of(Role.Price).Select(Times)];

    public static bool IsMoney(Field field) => Roles.ContainsKey(field);

    public static Figures Profile(Plan plan, Candidates candidates, Evidence evidence)
    {
        var columns = Stated(plan).Concat(Named(plan, candidates, evidence))
            .OrderBy(column => column.Meaning?.Rank ?? int.MaxValue).ToList();
        Spellings.SettleNumbers(plan, evidence, columns
            .Where(column => column.Role is Role.Quantity or Role.Price or Role.Total or Role.Discount or Role.Tax
                && column.Meaning is { IsLoose: false })
            .SelectMany(column => column.Source.Columns));
        var rows = new FigureRows(plan, evidence, columns
            .Where(column => column.Role is Role.Discount or Role.Tax or Role.Charge or Role.Refund)
                .Select(column => column.Source.Column));
        var figures = columns.Select(column => Measure(rows, column.Source, column.Role, column.Meaning)).ToList();

        // An empty column gives way to one that is filled.
        figures.RemoveAll(figure => !figure.Source.IsStated && figure.IsEmpty && (figure.Role == Role.Unknown
            || figures.Exists(other => !other.IsEmpty
                && (other.Role == figure.Role || (other.Role, figure.Role) is (Role.Price, Role.Total)))));

        // So that the money is asked for, and not every row rejected for having none.
        bool IsBlank(Figure figure) => evidence.IsWhole && rows.Count > 0 && figure.Values.All(double.IsNaN);
        figures.RemoveAll(
            figure => figure is { Role: Role.Total or Role.Price, Source.IsStated: false } && IsBlank(figure));
        return new Figures(plan, rows,
            [.. figures.GroupBy(figure => figure.Role).SelectMany(role => role.Take(MostOfRole))], rows.Count);
    }

    public List<Figure> Of(Role role) => All.FindAll(figure => figure.Role == role);

    /// <summary>The figure that the user or a layout chose for a field.</summary>
    public Figure? StatedAs(Field field) =>
        All.Find(figure => figure.Source.IsStated && figure.Meaning?.Field == field);

    public Figure Times(Figure price) => products.TryGetValue(price, out var known)
        ? known
        : products[price] = Product(Units, price);

    public static Figure Product(double[] units, Figure price) =>
        new(price.Source, Role.Total, [.. price.Values.Zip(units, (each, count) => each * count)])
        {
            Price = price,
            Meaning = price.Meaning
        };

    /// <summary>The same table with a row for each order.</summary>
    public Figures ByOrder(List<Figure> figures, int orders) => new(Plan, Rows, figures, orders);

    public string Quote(Figure figure) =>
        figure.IsProduct && Quantity is not null ? $"quantity × {Plan.Quote(figure.Source)}"
            : Plan.Quote(figure.Source);

    private static IEnumerable<(Source Source, Role Role, Meaning? Meaning)> Stated(Plan plan) => plan.Sources
        .Where(source => IsMoney(source.Key) && source.Value.IsStated && !IsAboveLines(plan, source.Value.Column))
        .Select(source => (source.Value, Roles[source.Key], (Meaning?)new Meaning(source.Key, -1, source.Value.Marks)));

    private static IEnumerable<(Source Source, Role Role, Meaning? Meaning)> Named(Plan plan, Candidates candidates,
        Evidence evidence)
    {
        foreach (var column in candidates.Unused.Where(column => evidence.IsNumeric(column, ifEmpty: true)))
        {
            var name = candidates.NameOf(column);
            var meaning = name.Meanings.Cast<Meaning?>().FirstOrDefault(meaning => IsMoney(meaning!.Value.Field));
            var role = RoleOf(plan, name, meaning);
            if (role != Role.Other && (!IsAboveLines(plan, column) || meaning?.Marks.HasFlag(Marks.Rate) == true))
            {
                var marks = meaning?.Marks ?? name.Marks;
                yield return (new Source(column, Candidates.EvidenceOf(meaning)) { Marks = marks }, role,
                    role == Role.Unknown ? null : meaning);
            }
        }
    }

    /// <summary>Beside a nested list of lines, the figures of the whole order are matched by name alone.</summary>
    private static bool IsAboveLines(Plan plan, int column) =>
        plan.Header.LinesPrefix is not null && !plan.Header.IsLine(column);

    private static Role RoleOf(Plan plan, ColumnName name, Meaning? meaning)
    {
        if (meaning is not { Field: var field, Marks: var marks } named)
        {
            return name.Is(Topic.Surcharge) ? Role.Surcharge
                : name.Is(Topic.Tender) ? Role.Tender
                : name.Is(Topic.Aside) ? Role.Aside
                : name.Topics.Length == 0 && name.Meanings.All(other => other.IsLoose) ? Role.Unknown
                : Role.Other;
        }

        // Other totals and prices still show how the chosen one came about.
        var role = Roles[field];
        var isLeftOut = plan.Instructions.Map.GetValueOrDefault(field) == "" || plan.Constants.ContainsKey(field);
        var isTaken = plan.Has(field) && role is not (Role.Total or Role.Charge);
        var isOnePayment = plan.FirstPayments is not null && marks.HasFlag(Marks.Paid);
        var isOddRate = marks.HasFlag(Marks.Rate) && role is not (Role.Discount or Role.Tax)
            && (role != Role.Price || named.IsLoose);
        return isLeftOut || isTaken || isOnePayment || isOddRate ? Role.Other : role;
    }

    private static Figure Measure(FigureRows rows, Source source, Role role, Meaning? meaning)
    {
        var signed = rows.Numbers(source);
        var isNegative = signed.Count(value => value < 0) > signed.Count(value => value > 0);

        // Rounding goes both ways.
        return new Figure(source, role, role == Role.Surcharge ? signed : [.. signed.Select(Math.Abs)])
        {
            Meaning = meaning,
            Sign = isNegative && role != Role.Surcharge ? -1 : 1,
            ShowsPercent = rows.ShowsPercent(source.Column),
        };
    }
}
