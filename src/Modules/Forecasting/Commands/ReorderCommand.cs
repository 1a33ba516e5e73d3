using System.CommandLine;

namespace LiveInsight.Forecasting;

internal sealed class ReorderCommand : AdviceCommand
{
    private const int MostRowsShown = 1_000;

    private static readonly string[] Brief =
    [
        "store", "sku", "product", "supplier", "on_hand", "on_order", "stock_out_date", "expected_demand",
        "safety_stock",
        "order", "lost_units",
    ];

    private readonly Option<double?> lead =
        new("--lead-days")
        {
            Description = "From an order to its delivery. [default: each item's own]",
            HelpName = "DAYS",
        };
    private readonly Option<double?> level = new("--service-level")
    {
        Description = "The chance that an order lasts until the next arrives. [default: 0.95]",
        HelpName = "SHARE",
    };
    private readonly Option<string[]> where =
        Repeatable("--where", "dim=value", "Only this store, sku, product or supplier.");
    private readonly Option<bool> purchaseOrder =
        new("--purchase-order") { Description = "Only what needs ordering, by supplier, with packs and costs." };
    private readonly Option<bool> fresh =
        new("--fresh")
        {
            Description = "How much of each product to make for the next trading day. It needs no stock counts.",
        };

    public ReorderCommand()
        : base("reorder", "Say when each item is expected to run out, and how much to order.") =>
            Array.ForEach<Option>([lead, level, where, purchaseOrder, fresh], Add);

    public override IReadOnlyList<string> Examples =>
    [
        "reorder", "reorder --where store=Harbour --lead-days 5 --service-level 0.99",
        "reorder --purchase-order --where supplier=Acme --format csv", "reorder --fresh --where category=Bread",
    ];

    protected override async Task<(ResultTable Table, string WhyEmpty)> AnswerAsync(
        CommandContext context, DateOnly? asOf, CancellationToken cancel)
    {
        var args = context.Args;
        var request = new ReorderRequest(args.GetValue(lead), args.GetValue(level))
        {
            AsOf = asOf,
            List = (args.GetValue(purchaseOrder), args.GetValue(fresh)) switch
            {
                (false, false) => ReorderList.Everything,
                (true, false) => ReorderList.PurchaseOrder,
                (false, true) => ReorderList.Fresh,
                _ => throw new UsageException("Give only one of --purchase-order and --fresh."),
            },
            Where = Query.ParseFilters(args.GetValue(where) ?? []),
        };
        var table = await context.Get<IForecasts>().ReorderAsync(request, cancel);
        return request.List switch
        {
            ReorderList.Fresh => (table, "Nothing is selling that could be forecast. Check --where."),
            ReorderList.PurchaseOrder => (table, "Nothing needs ordering."),
            _ => (context.Format == OutputFormat.Table ? ForTerminal(context, table) : table,
                "No item's stock is known. Load a count or an inventory file, and check --where."),
        };
    }

    /// <summary>Every column would not fit a terminal, and nor would every row of a chain.</summary>
    private static ResultTable ForTerminal(CommandContext context, ResultTable table)
    {
        if (table.Rows.Count > MostRowsShown)
        {
            context.Tell(FormattableString.Invariant(
                $"These are the {MostRowsShown:N0} most urgent of {table.Rows.Count:N0} items. ")
                    + FormattableString.Invariant($"--format csv gives them all."));
        }

        return new ResultTable(
            Brief,
            [.. table.Rows.Take(MostRowsShown)
                .Select(row => Array.ConvertAll(Brief, column => table.Cell(row, column)))]);
    }
}
