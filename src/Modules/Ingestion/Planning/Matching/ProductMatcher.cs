using System.Text.RegularExpressions;

namespace LiveInsight.Ingestion;

/// <summary>
/// Matches the product of a table of sales. Neither a whole basket nor a person's name may be taken for one.
/// </summary>
internal static partial class ProductMatcher
{
    private const int FewestRepeats = 3;

    public static void MatchNamed(Plan plan, Candidates candidates, Evidence evidence)
    {
        var named = candidates.For(Field.Product).Where(source =>
            candidates.NameOf(source.Column).As(Field.Quantity) is null || !evidence.IsNumeric(source.Column))
            .OrderBy(source => evidence.Values(source.Column).Count == 0).ToList();
        foreach (var basket in named.FindAll(source => HoldsBaskets(source.Column, evidence)))
        {
            named.Remove(basket);
            plan.Notes.Add($"{plan.Quote(basket.Column)} lists whole baskets, so it is not the product.");
        }

        // A product that is a number, beside one that is text, is its code.
        if (named.Count > 1 && evidence.IsNumeric(named[0].Column)
            && named.Find(source => !evidence.IsNumeric(source.Column, ifEmpty: true)) is { } text)
        {
            if (plan.IsOpen(Field.Sku) && !candidates.Has(Field.Sku))
            {
                plan.Sources[Field.Sku] = named[0] with { Evidence = "a product that is a number" };
            }

            named = [text];
        }

        if (named.Count > 0)
        {
            plan.Sources[Field.Product] = named[0];
        }
    }

    /// <summary>
    /// A column such as <c>Name</c> or <c>cake_name</c> is the product if the sku or the price goes with it.
    /// </summary>
    public static void MatchUnnamed(Plan plan, Candidates candidates, Evidence evidence)
    {
        bool IsText(int column) => !HoldsBaskets(column, evidence)
            && evidence.Mostly(column, value =>
                value.Any(char.IsLetter) && TimeParser.Parse(value) is null && NumberText.Parse(value) is null);
        var hinted = plan.IsOpen(Field.Product)
            ? candidates.All(Field.Product).Select(source => source.Column).Concat(candidates.About(Topic.Name)) : [];
        foreach (var column in hinted.Where(IsText))
        {
            var isProduct = plan.ColumnOf(Field.Sku) is >= 0 and var sku
                ? Follows(column, sku, evidence) ?? !MayBePeople(column, evidence)
                : PriceFollows(column, candidates, evidence) || !MayBePeople(column, evidence);
            if (isProduct)
            {
                plan.Sources[Field.Product] = new Source(column, "its name and its values");
                return;
            }
        }

        if (plan.IsOpen(Field.Product) && !plan.Has(Field.Sku) && candidates.Unused.Where(candidates.IsUnknown)
            .Where(IsText)
            .FirstOrDefault(column => PriceFollows(column, candidates, evidence), -1) is >= 0 and var unread)
        {
            plan.Warnings.Add(
                $"{plan.Quote(unread)} looks like the product, and is not read. If it is, map it to product.");
        }
    }

    private static bool HoldsBaskets(int column, Evidence evidence) => evidence.Values(column) is { Count: > 0 } values
        && values.Count(value => Basket().IsMatch(value)) * 5 >= values.Count;

    private static bool MayBePeople(int column, Evidence evidence) =>
        evidence.Mostly(column, value => PersonalName().IsMatch(value));

    private static bool PriceFollows(int column, Candidates candidates, Evidence evidence) =>
        ((Field[])[Field.UnitPrice, Field.Amount, Field.Cost]).SelectMany(candidates.All).Any(price =>
            evidence.Distinct(price.Column) > 2 && Follows(price.Column, column, evidence) == true);

    /// <summary>
    /// Whether a column mostly keeps its value from one row of a key to the next. Null when keys hardly repeat.
    /// </summary>
    private static bool? Follows(int column, int key, Evidence evidence)
    {
        var pairs = evidence.Sample.Where(row => !row[key].IsEmpty).GroupBy(row => row[key].ToString())
            .SelectMany(rows => rows.Zip(rows.Skip(1))).ToList();
        return pairs.Count < FewestRepeats ? null
            : pairs.Count(pair => pair.First[column].SequenceEqual(pair.Second[column])) * 10 >= pairs.Count * 7;
    }

    // "2 x Mocha, 1 x Bun", "Mocha x2; Bun x1", "Mocha (2), Bun (1)" and ['Mocha', 'Bun'].
    [GeneratedRegex(
        @"[,;+|\n] ?\d+(\.\d+)? ?[x×] ?\D|^\d+(\.\d+)? ?[x×] [^,]+,|[x×(] ?\d+\)? ?[,;|].+[x×(] ?\d+\)?$|^\[['""{]",
            RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex Basket();

    [GeneratedRegex(@"^(\p{Lu}[\p{L}'.-]*,? ?){1,4}$|^\p{Lo}{2,4}$|@", RegexOptions.NonBacktracking)]
    private static partial Regex PersonalName();
}
