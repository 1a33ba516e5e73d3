namespace LiveInsight.Trade;

/// <summary>All goods by revenue, with those that sold only in the earlier period or are only in stock.</summary>
internal static class ProductRanking
{
    // Class A makes the first 80% of revenue, B the next 15%, and C the rest.
    private const decimal ShareOfA = 0.8m, ShareOfAAndB = 0.95m;

    private const decimal SlowUnitsPerWeek = 1;

    public static ResultTable Of(Scope scope)
    {
        var goods = scope.Narrowed("kind", "goods");
        var (item, table) = ItemsOf(goods, "product") is { Rows.Count: > 0 } named
            ? ("product", named)
            : ("sku", ItemsOf(goods, "sku"));
        var stock = StockOf(scope, item);
        var unsold = stock.Where(level => level.Value > 0).Select(level => level.Key)
            .Except(table.Rows.Select(row => table.Text(row, item)));
        object?[] Unsold(string? name) =>
            [.. table.Columns.Select(
                column => column == item ? name : column is "revenue" or "units" ? (object)0m : null)];

        var all = table.Rows.Concat(unsold.Select(Unsold));
        table = table with { Rows = [.. all.OrderByDescending(row => table.Number(row, "revenue"))] };
        var ranks = Ranks(table);
        var fewUnits = SlowUnitsPerWeek * scope.Period.Known.Length / 7;
        var hasUnits = table.Rows.Any(row => table.Number(row, "units") > 0);
        (decimal? Share, string Class) RankOf(object?[] row) =>
            ranks[(table.Text(row, item), table.Text(row, "currency"))];
        bool IsSlow(object?[] row) =>
            RankOf(row).Class == "C"
                && (hasUnits ? table.Number(row, "units") <= fewUnits : table.Number(row, "revenue") <= 0);

        return table
            .With("share", row => RankOf(row).Share)
            .With("class", row => RankOf(row).Class)
            .With("slow", row => IsSlow(row))
            .With("on_hand", row => stock.GetValueOrDefault(table.Text(row, item)!))
            .Select(
            [
                item, "currency", "revenue", "revenue_before", "revenue_change", "units", "units_before",
                "gross_profit", "margin", "share", "class", "slow", "on_hand",
            ]);
    }

    private static ResultTable ItemsOf(Scope goods, string dimension)
    {
        var table = goods.Compared([dimension], "revenue", "units", "gross_profit", "margin");
        return table with { Rows = [.. table.Rows.Where(row => table.Text(row, dimension) is not null)] };
    }

    /// <summary>
    /// Stock is as it stands now, so it is shown only beside a period that runs to the end of the data.
    /// </summary>
    private static Dictionary<string, decimal?> StockOf(Scope scope, string item)
    {
        var isLatest = scope.Period.Days.Last >= scope.Period.Extent.Last.AddDays(-7);
        var table = scope.IsOfWholeStores && isLatest
            ? scope.Beside(new Query("stock") { By = [item], Measures = ["on_hand"] })
            : null;
        return table?.Rows.Where(row => table.Text(row, item) is not null)
            .ToDictionary(row => table.Text(row, item)!, row => table.Number(row, "on_hand")) ?? [];
    }

    private static Dictionary<(string?, string?), (decimal? Share, string Class)> Ranks(ResultTable table)
    {
        var ranks = new Dictionary<(string?, string?), (decimal?, string)>();
        foreach (var rows in table.Rows.GroupBy(row => table.Text(row, "currency")))
        {
            decimal Sold(object?[] row) => Math.Max(0, table.Number(row, "revenue") ?? 0);
            var (all, above) = (rows.Sum(Sold), 0m);
            foreach (var row in rows)
            {
                var name = above < ShareOfA * all ? "A" : above < ShareOfAAndB * all ? "B" : "C";
                ranks[((string?)row[0], rows.Key)] = (Measure.Ratio(Sold(row), all), name);
                above += Sold(row);
            }
        }

        return ranks;
    }
}
