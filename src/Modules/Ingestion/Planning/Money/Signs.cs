namespace LiveInsight.Ingestion;

/// <summary>Stock ledgers and accounts write a sale as a negative number, where a till writes a return so.</summary>
internal static class Signs
{
    /// <summary>Fewer negative rows than this may well be only returns.</summary>
    private const int FewestRows = 10;

    public static void MapQuantity(Figures figures, Evidence evidence)
    {
        if (figures is not { Quantity: { } quantity, Plan: var plan })
        {
            return;
        }

        plan.Sources[Field.Quantity] = quantity.Source;
        if (quantity is not { Sign: < 0, Source.IsStated: false } || figures.Of(Role.Total) is [{ Sign: < 0 }, ..])
        {
            return;
        }

        var leaving = quantity.Source with { Sign = -1 };
        if (GoodsOut(figures, quantity) is { } goodsOut)
        {
            plan.Sources[Field.Quantity] = goodsOut.Source with { Evidence = "the goods that went out" };
            plan.SalesHaveQuantity = true;
            plan.Warnings.Add($"It is a stock ledger. Only the rows with {figures.Quote(goodsOut)} are read as sales.");
        }
        else if (evidence.Mostly(plan.ColumnOf(Field.Type), type => Words.TypeOf(type) == SaleType.Sale))
        {
            plan.Sources[Field.Quantity] = leaving;
        }
        else if (figures.Count >= FewestRows && !plan.Has(Field.Type))
        {
            plan.Check(WhetherSales(plan, Field.Quantity, quantity.Source));
        }
    }

    /// <summary>A table with no quantities is judged by <see cref="NotSales"/>.</summary>
    public static void CheckTotal(Choice choice)
    {
        var (figures, total) = (choice.Figures, choice.Best.Total);
        if (total is { Sign: < 0, Source.IsStated: false } && figures is { Count: >= FewestRows, Quantity.Sign: > 0 }
            && !figures.Plan.Has(Field.Type))
        {
            figures.Plan.Check(WhetherSales(figures.Plan, choice.Field, total.Source));
        }
    }

    private static Doubt WhetherSales(Plan plan, Field field, Source source) => new(
        $"{plan.Quote(source)} is negative on most rows. What are those?",
        [
            new Answer("Sales, and the others are returns").Mapping(field, plan.Spell(source with { Sign = -1 })),
            new Answer("Returns").Mapping(field, plan.Spell(source)),
        ]);

    /// <summary>The column of goods out, where the quantity is goods in less goods out.</summary>
    private static Figure? GoodsOut(Figures figures, Figure quantity)
    {
        var net = figures.Rows.Numbers(quantity.Source);
        var columns = figures.Of(Role.Quantity).Concat(figures.Of(Role.Unknown)).Where(other => other != quantity)
            .Select(other => (Figure: other, Values: figures.Rows.Numbers(other.Source))).ToList();
        static double OrZero(double value) => double.IsNaN(value) ? 0 : value;
        bool IsNet(double[] goodsIn, double[] goodsOut) =>
            net.Index().All(
                row => Math.Abs(OrZero(goodsIn[row.Index]) - OrZero(goodsOut[row.Index]) - row.Item) < 1e-3);
        return columns.Find(goodsOut => columns.Exists(goodsIn => IsNet(goodsIn.Values, goodsOut.Values))).Figure;
    }
}
