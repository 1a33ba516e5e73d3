using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Sales;

/// <summary>The <c>sales</c> dataset. Its groups are transactions.</summary>
internal static class SalesFacts
{
    public const string Dataset = "sales";

    private const int ReturnFlag = 0, OrderFlag = 1;

    private static readonly Term Revenue = Term.Of(Amount), Taxes = Term.Of(Tax), Costs = Term.Of(Cost),
        Shares = Term.Of(IsShare);

    private static readonly Term NegativeLines = new("negative_lines", "least(amount, 0)", Amount, (lines, values) =>
    {
        var amounts = lines.Values(Amount);
        for (var row = 0; row < values.Length; row++)
        {
            values[row] = Math.Min(amounts[row], 0);
        }
    });

    private static readonly Term IsPositive =
        new("is_positive", "CASE WHEN amount > 0 THEN 1 ELSE 0 END", Amount, (lines, values) =>
    {
        var amounts = lines.Values(Amount);
        for (var row = 0; row < values.Length; row++)
        {
            values[row] = amounts[row] > 0 ? 1 : 0;
        }
    });

    private static readonly Term CostedLines = WhereCosted("costed_lines", "1", (_, _) => 1);

    private static readonly Term CostedSales =
        WhereCosted("costed_sales", "amount - tax", (lines, row) => lines[Amount, row] - lines[Tax, row]);

    private static readonly Term WholeLine =
        new("whole_line", "coalesce(line_amount, amount)", Amount, (lines, values) =>
    {
        lines.Values(Amount).CopyTo(values);
        for (var row = 0; lines.Has(LineAmount) && row < values.Length; row++)
        {
            values[row] = lines[LineAmount, row] is not Column.Missing and var whole ? whole : values[row];
        }
    });

    private static readonly Measure[] Usual =
    [
        Measure.Sum("revenue", Revenue),
        new("net_sales", [Revenue, Taxes], totals => Exact.ToDecimal(NetSales(totals))),
        Measure.Sum("tax", Taxes),
        Measure.Sum("discount", Term.Of(Discount)),
        Measure.Sum("units", Term.Of(Quantity)),
        new("lines", [Shares], totals => Lines(totals)),
        new("transactions", [], totals => totals.Groups) { CountsGroups = true },
        new("returns", [], totals => totals.Flagged[ReturnFlag]) { CountsGroups = true },
        new("return_rate", [],
            totals => Measure.Ratio(totals.Flagged[ReturnFlag], totals.Groups)) { CountsGroups = true },
        new("avg_transaction", [Revenue], totals => Average(totals[Revenue], totals.Groups)) { CountsGroups = true },
        new("avg_line", [Revenue, Shares], totals => Average(totals[Revenue], Lines(totals))),
        new("max_line", [],
            totals => totals.Maximum is { } largest ? Exact.ToDecimal(largest) : null) { ReadsMaximum = true },
    ];

    private static readonly Measure[] WhenNamed =
    [
        Measure.Sum("growth", Revenue) with { IsGrowth = true },
        new("orders", [], totals => totals.Flagged[OrderFlag]) { CountsGroups = true },
        new("avg_order", [Revenue, NegativeLines], totals => Average(Positive(totals), totals.Flagged[OrderFlag]))
        {
            CountsGroups = true,
        },
        new("returned_value", [NegativeLines], totals => Exact.ToDecimal(0 - totals[NegativeLines])),
        new("return_value_rate", [Revenue, NegativeLines],
            totals => Measure.Ratio(0 - totals[NegativeLines], Positive(totals))),
        new("cost", [Costs, CostedLines], totals => HasCost(totals) ? Exact.ToDecimal(totals[Costs]) : null),
        new("gross_profit", [Costs, CostedLines, CostedSales],
            totals => HasCost(totals) ? Exact.ToDecimal(Profit(totals)) : null),
        new("margin", [Costs, CostedSales], totals => Measure.Ratio(Profit(totals), totals[CostedSales])),
        new("cost_coverage", [Revenue, Taxes, CostedSales],
            totals => Measure.Ratio(totals[CostedSales], NetSales(totals))),
    ];

    public static bool IsMeasure(string name) => MeasuresOf(Fields).Any(measure => measure.Name == name);

    public static Facts Declare(ISaleModel model) => new(Dataset, Schema)
    {
        Dimensions = [.. model.All.Where(field => field.Role == FieldRole.Dimension).Select(field => field.Column)],
        SplitBy = Currency,
        GroupDimensions = [Store, Till],

        // Every spare column, named or not, so that workers with different settings write the same cells.
        Sums =
        [
            .. Fields.Where(field => field.Role == FieldRole.Sum).Select(field => field.Column).Concat(OwnSums)
                .Select(Term.Of),
            Shares, NegativeLines, CostedLines, CostedSales,
        ],
        Maximum = WholeLine,
        Flags = [Term.Of(IsReturn), IsPositive],
        UnlistedViews = BuiltInViews.Unlisted,
        SmallViews = BuiltInViews.Small,
        Measures = [.. MeasuresOf(model.All)],
    };

    private static IEnumerable<Measure> MeasuresOf(IEnumerable<SaleField> fields)
    {
        var sums = fields.Where(field => field.Role == FieldRole.Sum)
            .Select(field => Measure.Sum(field.Measure ?? field.Name, Term.Of(field.Column)));
        return Usual.Concat(WhenNamed.Concat(sums).Select(measure => measure with { IsUsual = false }))
            .DistinctBy(measure => measure.Name);
    }

    private static Term WhereCosted(string name, string sql, Func<ColumnBatch, int, long> value) =>
        new(name, $"CASE WHEN cost IS NULL THEN 0 ELSE {sql} END", Cost, (lines, values) =>
        {
            for (var row = 0; row < values.Length; row++)
            {
                values[row] = lines[Cost, row] == Column.Missing ? 0 : value(lines, row);
            }
        });

    private static decimal? Average(decimal scaledSum, decimal count) =>
        Measure.Ratio(Exact.ToDecimal(scaledSum), count);

    private static decimal Lines(Totals totals) => totals.Rows - totals[Shares];

    private static decimal NetSales(Totals totals) => totals[Revenue] - totals[Taxes];

    private static decimal Positive(Totals totals) => totals[Revenue] - totals[NegativeLines];

    private static decimal Profit(Totals totals) => totals[CostedSales] - totals[Costs];

    private static bool HasCost(Totals totals) => totals[CostedLines] > 0;
}
