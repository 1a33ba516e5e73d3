namespace LiveInsight.Trade;

internal sealed class TradeAnswers(
    IQueries queries, IReferenceData reference, IReceipts receipts, IFilledFields fields) : ITrade
{
    private static readonly string[] Items = ["product", "sku"];

    private static readonly string[] HeadlineMeasures =
        ["revenue", "orders", "avg_order", "units", "return_value_rate", "gross_profit", "margin", "cost_coverage"];

    public Headline Headline(Query scope, CancellationToken cancel)
    {
        var sales = new Scope(queries, scope, cancel);
        return new Headline(sales.Period, sales.Compared([], HeadlineMeasures));
    }

    public Why? Why(Query scope, CancellationToken cancel)
    {
        var isOfOneItem = scope.Where.Any(filter => Items.Contains(filter.Dimension) && filter.Values.Count == 1);
        var item = isOfOneItem ? null : Items.Intersect(fields.Names(cancel)).FirstOrDefault();
        var splitsItems = scope.By.Count == 0 || scope.By.Intersect(Items).Any();
        return ChangeAnalysis.Of(new Scope(queries, scope, cancel), item, splitsItems);
    }

    public ResultTable Stores(Query scope, CancellationToken cancel) =>
        League.Of(new Scope(queries, scope, cancel), reference.Current.Calendar);

    public ResultTable Products(Query scope, CancellationToken cancel) =>
        ProductRanking.Of(new Scope(queries, scope, cancel));

    public ResultTable Staff(Query scope, CancellationToken cancel)
    {
        var sales = new Scope(queries, scope, cancel);
        return StaffTable.Of(sales, receipts.VoidsBySeller(sales.Bounded, cancel));
    }

    public ResultTable Pace(Query scope, CancellationToken cancel) =>
        TargetPace.Of(
            new Scope(queries, scope, cancel), reference.Current.Calendar, byStore: scope.By.Contains("store"));
}
