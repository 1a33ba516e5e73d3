using System.CommandLine;

namespace LiveInsight.Host;

internal sealed class ReorderCommand : AdviceCommand
{
    private readonly Option<double?> lead =
        new("--lead-days") { Description = "From an order to its delivery. [default: the setting stock.lead_time]", HelpName = "DAYS" };
    private readonly Option<double?> level = new("--service-level")
    {
        Description = "The chance that an order lasts until the next arrives. [default: 0.95]",
        HelpName = "SHARE",
    };
    private readonly Option<string[]> where = Repeatable("--where", "dim=value", "Only this store, sku or product.");

    public ReorderCommand()
        : base("reorder", "Say when each item is expected to run out, and how much to order.") =>
            Array.ForEach<Option>([lead, level, where], Add);

    public override IReadOnlyList<string> Examples =>
        ["reorder", "reorder --where store=Harbour --lead-days 5 --service-level 0.99 --format csv"];

    protected override async Task<(ResultTable Table, string WhyEmpty)> AnswerAsync(
        CommandContext context, DateOnly? asOf, CancellationToken cancel)
    {
        var args = context.Args;
        var request = new ReorderRequest(args.GetValue(lead), args.GetValue(level))
        {
            AsOf = asOf,
            Where = Query.ParseFilters(args.GetValue(where) ?? []),
        };
        return (
            await context.Get<IForecasts>().ReorderAsync(request, cancel), "No item's stock is known. Load a count or an inventory file.");
    }
}
