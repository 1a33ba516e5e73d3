using LiveInsight.Contracts;
using static System.FormattableString;

namespace LiveInsight.Alerts;

/// <summary>What an alert's expected and actual figures count, and the dimensions that may explain them.</summary>
internal sealed record Basis(SaleFigure Figure, Column[] Dimensions)
{
    public static readonly Basis Transactions = new(new SaleFigure(), [SaleLine.Category, SaleLine.Payment]);
    public static readonly Basis Revenue = Transactions with { Figure = new SaleFigure(IsRevenue: true) };
    public static readonly Basis Returns = Transactions with { Figure = new SaleFigure(IsReturns: true) };

    public static Basis InCategory(long category) => new(new SaleFigure(Category: category), [SaleLine.Product]);
}

/// <summary>Finds what makes up most of the difference between an alert's expected and actual figures.</summary>
internal sealed class Explainer(IStore store, ISlotSales sales)
{
    private const int MostPerDimension = 3;

    /// <param name="weeks">
    /// The shifts to the same hours of earlier weeks, whose mix shares out the expected figure.
    /// </param>
    public Finding Explain(
        Finding finding, ChainTrade chain, StoreTrade shop, IReadOnlyList<Slots> slots, int[] weeks, Basis basis) =>
        store.Read(reader =>
    {
        Dictionary<long, double> Split(Column dimension, int[] shifts) => sales.Split(
            reader, chain.Calendar.Grid, shop.Key,
            shifts.SelectMany(shift => slots.Select(each => (each.First - shift, each.End - shift))),
            basis.Figure, dimension);

        var usualTotal = Split(SaleLine.Store, weeks).Values.Sum();
        var scale = usualTotal > 0 ? (double)(finding.Expected ?? 0) / usualTotal : 0;
        var direction = finding.Actual > finding.Expected ? 1 : -1;
        var causes = basis.Dimensions.SelectMany(dimension =>
            Largest(reader, dimension, Split(dimension, weeks), scale, Split(dimension, [0]), direction)).ToList();
        var phrases = causes
            .GroupBy(cause => cause.Dimension,
                cause => Invariant($"{cause.Name} ({cause.Actual - cause.Expected:+#,0;−#,0;0})"))
            .Select(same => $"by {same.Key}: {string.Join(", ", same)}");
        return causes.Count == 0 ? finding : finding with
        {
            Causes = causes,
            Message = $"{finding.Message} Most of the difference, {string.Join("; ", phrases)}."
        };
    });

    /// <summary>
    /// The fewest values that make up half of the difference. A shortfall in the only value that there is explains
    /// nothing.
    /// </summary>
    private static List<AlertCause> Largest(
        IStoreReader reader, Column dimension, Dictionary<long, double> usual, double scale,
        Dictionary<long, double> actual, int direction)
    {
        var all = usual.Keys.Union(actual.Keys)
            .Select(key =>
                (Key: key, Expected: usual.GetValueOrDefault(key) * scale, Actual: actual.GetValueOrDefault(key)))
            .Select(part =>
                (part.Key, part.Expected, part.Actual, Gap: Math.Max(0, (part.Actual - part.Expected) * direction)))
            .OrderByDescending(part => part.Gap)
            .ToList();
        var half = all.Sum(part => part.Gap) / 2;
        var chosen = all
            .TakeWhile((_, index) =>
                (all.Count > 1 || direction > 0) && index < MostPerDimension
                    && all.Take(index).Sum(part => part.Gap) < half)
            .Where(part => part.Key != NameKey.Unknown)
            .ToList();
        var names = reader.NamesOf(chosen.Select(part => part.Key));
        return chosen.ConvertAll(part => new AlertCause(
            dimension.Name, names.GetValueOrDefault(part.Key, ""), Finding.Number(part.Expected, places: 2) ?? 0,
                Finding.Number(part.Actual, places: 2) ?? 0));
    }
}
