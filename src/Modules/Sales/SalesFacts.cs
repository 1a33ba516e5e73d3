using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Sales;

/// <summary>The <c>sales</c> dataset. Its groups are transactions, and the flagged ones are returns.</summary>
internal static class SalesFacts
{
    public const string Dataset = "sales";

    public static readonly Facts Declaration = new(Dataset, Schema)
    {
        Dimensions =
            [Product, Sku, Country, Store, Category, Payment, Customer, Brand, Segment, Seller, Loyalty, City, StoreType, Holiday, Currency],
        SplitBy = Currency,
        GroupDimension = Store,
        Sums = [Amount, Tax, Discount, Quantity],
        Maximum = Amount,
        Flag = IsReturn,
        UnlistedViews = BuiltInViews.Unlisted,
        Measures =
        [
            new("revenue", Revenue),
            new("net_sales", totals => Exact.ToDecimal(totals.Sums[0] - totals.Sums[1])),
            new("tax", totals => Exact.ToDecimal(totals.Sums[1])),
            new("discount", totals => Exact.ToDecimal(totals.Sums[2])),
            new("units", totals => Exact.ToDecimal(totals.Sums[3])),
            new("lines", totals => totals.Rows),
            new("transactions", totals => totals.Groups) { CountsGroups = true },
            new("returns", totals => totals.FlaggedGroups) { CountsGroups = true },
            new("return_rate", totals => Measure.Ratio(totals.FlaggedGroups, totals.Groups)) { CountsGroups = true },
            new("avg_transaction", totals => Measure.Ratio(Revenue(totals)!.Value, totals.Groups)) { CountsGroups = true },
            new("avg_line", totals => Measure.Ratio(Revenue(totals)!.Value, totals.Rows)),
            new("max_line", totals => totals.Maximum is { } largest ? Exact.ToDecimal(largest) : null),
            new("growth", Revenue) { IsGrowth = true },
        ],
    };

    private static decimal? Revenue(Totals totals) => Exact.ToDecimal(totals.Sums[0]);
}
