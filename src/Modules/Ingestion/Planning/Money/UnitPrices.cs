namespace LiveInsight.Ingestion;

/// <summary>
/// Settles which figure is the quantity, which are prices of one unit, and which are totals of a line.
/// </summary>
internal static class UnitPrices
{
    public const string GrowsWithQuantity = "it grows with the quantity";

    private const int PairsForTrend = 30;

    public static void Find(Figures figures)
    {
        figures.Quantity = figures.Of(Role.Quantity)
            .Find(figure => figure.Meaning is { IsLoose: false } || figure.IsWhole);
        var price = FindProduct(figures);
        if (figures.Quantity is null)
        {
            return;
        }

        foreach (var other in figures.Of(Role.Price).Where(other => other != price && !other.Source.IsStated))
        {
            if (figures.Plan.Earlier?.IsAmount(figures.Plan, other.Column) == true || Grows(figures, other))
            {
                MakeTotal(other, GrowsWithQuantity);
            }
        }

        foreach (var other in figures.Of(Role.Price).Where(other => other != price && !other.Source.IsStated))
        {
            if (figures.Of(Role.Total).Exists(total => IsSizeOf(figures, other, total)))
            {
                MakeTotal(other, "it is the size of the line's total");
            }
        }
    }

    /// <summary>One product keeps its value from line to line, whatever the quantity.</summary>
    public static bool StaysTheSame(Figures figures, Figure figure)
    {
        var (same, growing, pairs) = Compare(figures, figure);
        return same >= 3 && same > 3 * growing && same * 2 > pairs.Count;
    }

    /// <summary>Whether a figure is of one unit, by the lines of each product. Null if they do not show it.</summary>
    public static bool? IsOfUnit(Figures figures, Figure figure)
    {
        var (same, growing, pairs) = Compare(figures, figure);
        return Math.Max(same, growing) * 2 > pairs.Count ? same > growing : null;
    }

    /// <summary>
    /// Looks for quantity × price = total, under the best names first and then under any. Gives the price.
    /// </summary>
    private static Figure? FindProduct(Figures figures)
    {
        var (plan, unknown) = (figures.Plan, figures.Of(Role.Unknown));

        // "Amount" is the quantity to some, and "cost" the price.
        var spare = figures.Of(Role.Total).FindAll(total => !total.Source.IsStated);
        List<Figure> quantities = !plan.IsOpen(Field.Quantity) ? figures.Of(Role.Quantity) :
        [
            .. figures.Of(Role.Quantity),
            .. unknown.Concat(spare).OrderBy(figure => !figure.IsWhole).ThenBy(figure => Figure.Median(figure.Values)),
        ];
        List<Figure> prices = [.. figures.Of(Role.Price), .. plan.IsOpen(Field.UnitPrice)
            ? [.. unknown, .. spare, .. figures.Of(Role.Cost)] : (Figure[])[]];
        List<Figure> totals = [.. figures.Of(Role.Total), .. figures.Of(Role.Price), .. figures.Of(Role.Quantity),
            .. unknown, .. figures.Of(Role.Cost)];
        var trials =
            from quantity in quantities
            let arithmetic = new Arithmetic(figures, quantity.Values, usesOthers: false)
            from price in prices
            where price != quantity
            let product = Figures.Product(quantity.Values, price)
            from total in totals
            where total != quantity && total != price && MayBeTotal(figures, price, total)
            where IsProduct(arithmetic, quantity, product, total)
            select (quantity, price, total);
        foreach (var (quantity, price, total) in trials.Take(1))
        {
            quantity.Source = quantity.Role == Role.Quantity ? quantity.Source
                : quantity.Source with { Evidence = "arithmetic" };
            price.Source = price.Role == Role.Price ? price.Source : price.Source with { Evidence = "arithmetic" };
            (quantity.Role, price.Role, total.Role, figures.Quantity) = (Role.Quantity, Role.Price, Role.Total,
                quantity);
            return price;
        }

        return null;
    }

    /// <summary>
    /// Quantity × cost gives the line's cost, which is its total only in a table that names no other.
    /// </summary>
    private static bool MayBeTotal(Figures figures, Figure price, Figure total)
    {
        var hasNamedTotal = figures.Of(Role.Total).Count > 0;
        return total.Role switch
        {
            Role.Total => true,
            _ when total.Source.IsStated => false,
            Role.Cost => !hasNamedTotal && (price.Role == Role.Price || figures.Of(Role.Price).Count == 0),
            Role.Unknown => price.Role == Role.Price || (price.Role != Role.Cost && !hasNamedTotal)
                || price.Role == Role.Total,
            _ => price.Role == Role.Price,
        };
    }

    private static bool IsProduct(Arithmetic arithmetic, Figure quantity, Figure product, Figure total)
    {
        // Rows of one unit, or at a price of one, fit any two equal columns.
        var price = product.Price!;
        bool Tells(int row) => quantity.Values[row] is > 0 and not 1 && price.Values[row] is > 0 and not 1
            && total.Values[row] > 0
            && !total.Agrees(row, price.Values[row]);
        var isNamed = (quantity.Role == Role.Quantity ? 1 : 0) + (price.Role == Role.Price ? 1 : 0)
            + (total.Role == Role.Total ? 1 : 0);
        if (!total.SetRows.Any(Tells) || arithmetic.Solve(total, product) is not { } equation)
        {
            return false;
        }

        var several = total.SetRows.Where(row =>
            quantity.Values[row] is > 0 and not 1 && equation.Holds[row] is not null).ToList();
        var share = (double)several.Count(row => equation.Holds[row] == true) / Math.Max(1, several.Count);
        return share >= (isNamed >= 2 ? 0.6 : 0.9) && (equation.Rows > 1 || price.Role == Role.Price);
    }

    private static bool Grows(Figures figures, Figure price)
    {
        var (same, growing, pairs) = Compare(figures, price);
        if (growing > 3 * same && growing * 2 > pairs.Count && ItemColumn(figures.Plan) >= 0)
        {
            return true;
        }

        // Where prices vary too much for that, twice the quantity still gives about twice a line's total.
        var units = figures.Units;
        var slopes = pairs.Select(pair => Math.Log(price.Values[pair.Second] / price.Values[pair.First]) / Math.Log(
            units[pair.Second] / units[pair.First]));
        return pairs.Count >= PairsForTrend && same * 4 < pairs.Count && Figure.Median(slopes) is > 0.75 and < 1.25;
    }

    /// <summary>
    /// Pairs of lines of one product in different quantities, and how many have the same value, or the same for a unit.
    /// </summary>
    private static (int Same, int Growing, List<(int First, int Second)> Pairs) Compare(Figures figures, Figure figure)
    {
        var (units, values) = (figures.Units, figure.Values);
        var items = ItemColumn(figures.Plan) is >= 0 and var item ? figures.Rows.GroupBy(item) : figures.Rows.GroupBy();
        var pairs = items.Select(rows => rows.Where(row => units[row] > 0 && values[row] > 0).ToList())
            .SelectMany(rows => rows.Zip(rows.Skip(1))).Where(pair => units[pair.First] != units[pair.Second]).ToList();
        var growing = pairs.Count(pair =>
            figure.Agrees(pair.First, values[pair.Second] / units[pair.Second] * units[pair.First], units[pair.First]));
        return (pairs.Count(pair => values[pair.First] == values[pair.Second]), growing, pairs);
    }

    private static int ItemColumn(Plan plan) =>
        new[] { Field.Product, Field.Sku, Field.Subcategory, Field.Category }.Select(plan.ColumnOf)
            .FirstOrDefault(column => column >= 0, -1);

    /// <summary>
    /// On lines of several units, it is nearer to a total that is known to be one than quantity × it is.
    /// </summary>
    private static bool IsSizeOf(Figures figures, Figure price, Figure total)
    {
        var rows = price.SetRows.Where(row => figures.Units[row] >= 2 && total.Values[row] > 0).ToList();
        var nearer = rows.Count(row => total.Values[row] / price.Values[row] is > 0.7 and < 1.45);
        return rows.Count > 0 && nearer * 10 >= rows.Count * 8;
    }

    private static void MakeTotal(Figure price, string evidence) =>
        (price.Role, price.Source) = (Role.Total, price.Source with { Evidence = evidence });
}
