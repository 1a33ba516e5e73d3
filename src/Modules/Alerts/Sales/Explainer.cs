using LiveInsight.Contracts;
using static System.FormattableString;

namespace LiveInsight.Alerts;

/// <summary>What an alert's expected and actual figures count.</summary>
/// <param name="Measure">An SQL aggregate.</param>
/// <param name="Lines">An SQL condition.</param>
internal sealed record Basis(string Measure, string Lines, Column[] Dimensions)
{
    public static readonly Basis Revenue =
        new("sum(CAST(amount AS DOUBLE PRECISION)) / 1000000", "is_return = 0", [SaleLine.Category, SaleLine.Payment]);
    public static readonly Basis Transactions = Revenue with { Measure = "count(DISTINCT group_key)" };
    public static readonly Basis Returns = Transactions with { Lines = "is_return = 1" };

    public static Basis InCategory(long category) =>
        Transactions with { Lines = Invariant($"is_return = 0 AND category = {category}"), Dimensions = [SaleLine.Product] };
}

/// <summary>Finds what makes up most of the difference between an alert's expected and actual figures.</summary>
internal sealed class Explainer(IStore store)
{
    private const int MostPerDimension = 3;

    /// <param name="weeks">The shifts to the same hours of earlier weeks, whose mix shares out the expected figure.</param>
    public Finding Explain(Finding finding, ChainTrade chain, StoreTrade shop, IReadOnlyList<Slots> slots, int[] weeks, Basis basis) =>
        store.Read(reader =>
    {
        var slot = chain.SlotSql(reader);
        string Within(IEnumerable<int> shifts) => string.Join(" OR ", shifts.SelectMany(shift => slots.Select(each =>
            Invariant($"({Days(chain, each, shift).Sql} AND {slot} BETWEEN {each.First - shift} AND {each.End - shift - 1})")))
                .DefaultIfEmpty("FALSE"));
        Dictionary<long, double> Split(string key, IEnumerable<int> shifts) => reader
            .Query(
                Invariant($"""
                    SELECT {key}, {basis.Measure} FROM sale_lines
                    WHERE local_day >= {chain.Calendar.FirstDay} AND store = {shop.Key} AND {basis.Lines} AND ({Within(shifts)})
                    GROUP BY 1
                    """),
                row => (row.Whole(0), row.Real(1) ?? 0))
            .ToDictionary();

        var usualTotal = Split(SaleLine.Store.Name, weeks).Values.Sum();
        var scale = usualTotal > 0 ? (double)(finding.Expected ?? 0) / usualTotal : 0;
        var direction = finding.Actual > finding.Expected ? 1 : -1;
        var causes = basis.Dimensions.SelectMany(dimension =>
            Largest(reader, dimension, Split(dimension.Name, weeks), scale, Split(dimension.Name, [0]), direction)).ToList();
        var phrases = causes
            .GroupBy(cause => cause.Dimension, cause => Invariant($"{cause.Name} ({cause.Actual - cause.Expected:+#,0;−#,0;0})"))
            .Select(same => $"by {same.Key}: {string.Join(", ", same)}");
        return causes.Count == 0 ? finding : finding with
        {
            Causes = causes,
            Message = $"{finding.Message} Most of the difference, {string.Join("; ", phrases)}."
        };
    });

    private static DayRange Days(ChainTrade chain, Slots slots, int shift) =>
        new(
            chain.Calendar.FirstDay + ((slots.First - shift) / Slots.PerDay),
            chain.Calendar.FirstDay + ((slots.End - 1 - shift) / Slots.PerDay));

    /// <summary>
    /// The fewest values that make up half of the difference. A shortfall in the only value that there is explains nothing.
    /// </summary>
    private static List<AlertCause> Largest(
        IStoreReader reader, Column dimension, Dictionary<long, double> usual, double scale, Dictionary<long, double> actual, int direction)
    {
        var all = usual.Keys.Union(actual.Keys)
            .Select(key => (Key: key, Expected: usual.GetValueOrDefault(key) * scale, Actual: actual.GetValueOrDefault(key)))
            .Select(part => (part.Key, part.Expected, part.Actual, Gap: Math.Max(0, (part.Actual - part.Expected) * direction)))
            .OrderByDescending(part => part.Gap)
            .ToList();
        var half = all.Sum(part => part.Gap) / 2;
        var chosen = all
            .TakeWhile((_, index) =>
                (all.Count > 1 || direction > 0) && index < MostPerDimension && all.Take(index).Sum(part => part.Gap) < half)
            .Where(part => part.Key != NameKey.Unknown)
            .ToList();
        var names = reader.NamesOf(chosen.Select(part => part.Key));
        return chosen.ConvertAll(part => new AlertCause(
            dimension.Name, names.GetValueOrDefault(part.Key, ""), Finding.Number(part.Expected, places: 2) ?? 0,
                Finding.Number(part.Actual, places: 2) ?? 0));
    }
}
