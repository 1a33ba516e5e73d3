using System.CommandLine;

namespace LiveInsight.Host;

/// <summary>A command that learns from the stored history.</summary>
internal abstract class AdviceCommand : CliCommand
{
    private readonly Option<string> asOf = new("--as-of") { Description = "Use only what happened before this date. [default: where the sales end]", HelpName = "DATE" };

    protected AdviceCommand(string name, string description)
        : base(name, description) => Add(asOf);

    public override StoreUse StoreUse => StoreUse.Existing;

    public override async Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var (table, whyEmpty) = await AnswerAsync(context, AdviceRequest.ParseAsOf(context.Args.GetValue(asOf)), cancel);
        context.Print(table);
        if (table.Rows.Count == 0)
        {
            context.Tell(whyEmpty);
        }

        return 0;
    }

    protected abstract Task<(ResultTable Table, string WhyEmpty)> AnswerAsync(CommandContext context, DateOnly? asOf, CancellationToken cancel);
}

internal sealed class ForecastCommand : AdviceCommand
{
    private readonly Option<string> by = new("--by") { Description = "The dimensions to split by.", HelpName = "a,b" };
    private readonly Option<string> measure = new("--measure") { Description = "What to forecast. [default: revenue]", HelpName = "units|revenue" };
    private readonly Option<string> window = new("--window") { Description = "One row for each of these. [default: day]", HelpName = "day|week|month" };
    private readonly Option<int?> horizon = new("--horizon") { Description = "How many windows. [default: 14 days, 8 weeks or 3 months]", HelpName = "N" };
    private readonly Option<string[]> where = Repeatable("--where", "dim=value", "Only sales with this value.");
    private readonly Option<bool> backtest = new("--backtest") { Description = "Print each method's errors on the latest windows, beside seasonal naive's." };

    public ForecastCommand()
        : base("forecast", "Forecast units or revenue, with 80% intervals.") => Array.ForEach<Option>([by, measure, window, horizon, where, backtest], Add);

    public override IReadOnlyList<string> Examples =>
        ["forecast", "forecast --by store,category --window week --horizon 12", "forecast --by product --measure units --backtest"];

    protected override async Task<(ResultTable Table, string WhyEmpty)> AnswerAsync(CommandContext context, DateOnly? asOf, CancellationToken cancel)
    {
        var args = context.Args;
        var request = new ForecastRequest
        {
            By = AdviceRequest.ParseNames(args.GetValue(by)),
            Measure = args.GetValue(measure),
            Window = args.GetValue(window) is { } name ? Window.Parse(name) : null,
            Horizon = args.GetValue(horizon),
            Where = Query.ParseFilters(args.GetValue(where) ?? []),
            AsOf = asOf,
        };
        var answer = await context.Get<IForecasts>().ForecastAsync(request, cancel);
        return args.GetValue(backtest)
            ? (answer.Backtest, "The history is too short for a backtest, so forecasts use the seasonal rule.")
            : (answer.Rows, "Nothing is selling that could be forecast. Check --where, and that the sales state the measure.");
    }
}

internal sealed class ReorderCommand : AdviceCommand
{
    private readonly Option<double?> lead = new("--lead-days") { Description = "From an order to its delivery. [default: the setting stock.lead_time]", HelpName = "DAYS" };
    private readonly Option<double?> level = new("--service-level") { Description = "The chance that an order lasts until the next arrives. [default: 0.95]", HelpName = "SHARE" };
    private readonly Option<string[]> where = Repeatable("--where", "dim=value", "Only this store, sku or product.");

    public ReorderCommand()
        : base("reorder", "Say when each item is expected to run out, and how much to order.") => Array.ForEach<Option>([lead, level, where], Add);

    public override IReadOnlyList<string> Examples => ["reorder", "reorder --where store=Harbour --lead-days 5 --service-level 0.99 --format csv"];

    protected override async Task<(ResultTable Table, string WhyEmpty)> AnswerAsync(CommandContext context, DateOnly? asOf, CancellationToken cancel)
    {
        var args = context.Args;
        var request = new ReorderRequest(args.GetValue(lead), args.GetValue(level)) { AsOf = asOf, Where = Query.ParseFilters(args.GetValue(where) ?? []) };
        return (await context.Get<IForecasts>().ReorderAsync(request, cancel), "No item's stock is known. Load a count or an inventory file.");
    }
}

internal sealed class RecommendCommand : AdviceCommand
{
    private readonly Option<string> customer = new("--customer") { Description = "What to offer this customer.", HelpName = "ID" };
    private readonly Option<bool> all = new("--all") { Description = "What to offer every customer." };
    private readonly Option<string> sku = new("--sku") { Description = "What is bought together with this sku, or product name.", HelpName = "SKU" };
    private readonly Option<bool> backtest = new("--backtest") { Description = "Print the precision on the latest month, beside that of simple rules." };
    private readonly Option<bool> newOnly = new("--new-only") { Description = "Leave out what the customer has bought." };
    private readonly Option<int?> top = new("--top") { Description = "How many for each. [default: 5]", HelpName = "N" };
    private readonly Option<string> region = new("--region") { Description = "The country, city or store of a customer who has bought nothing yet.", HelpName = "NAME" };

    public RecommendCommand()
        : base("recommend", "Suggest items for a customer, or what goes with an item.") => Array.ForEach<Option>([customer, all, sku, backtest, newOnly, top, region], Add);

    public override IReadOnlyList<string> Examples => ["recommend --customer C10042", "recommend --all --new-only --top 10 --format csv", "recommend --sku 10190"];

    protected override async Task<(ResultTable Table, string WhyEmpty)> AnswerAsync(CommandContext context, DateOnly? asOf, CancellationToken cancel)
    {
        var args = context.Args;
        var request = new RecommendRequest
        {
            Customer = args.GetValue(customer),
            All = args.GetValue(all),
            Sku = args.GetValue(sku),
            Backtest = args.GetValue(backtest),
            NewOnly = args.GetValue(newOnly),
            Top = args.GetValue(top),
            Region = args.GetValue(region),
            AsOf = asOf,
        };
        return (
            await context.Get<IRecommendations>().RecommendAsync(request, cancel),
            request.Sku is null ? "There is nothing to go on. Recommendations need sales that name a customer and an item." : "Nothing is bought with it more often than by chance.");
    }
}

internal sealed class SegmentsCommand : CliCommand
{
    private readonly Argument<string?> name = new("SEGMENT") { Description = "Only this segment.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string> by = new("--by") { Description = "Split what they buy.", HelpName = "product,brand,category" };
    private readonly Option<int?> top = new("--top") { Description = "Only the largest rows.", HelpName = "N" };
    private readonly Option<bool> customers = new("--customers") { Description = "List the segment's customer ids." };

    public SegmentsCommand()
        : base("segments", "Show the customer segments, what they buy and who is in them.")
    {
        Add(name);
        Array.ForEach<Option>([by, top, customers], Add);
    }

    public override StoreUse StoreUse => StoreUse.Existing;

    public override IReadOnlyList<string> Examples => ["segments", "segments Champions --by product --top 10", "segments \"At risk\" --customers --format csv"];

    public override async Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var (args, segments) = (context.Args, context.Get<ISegments>());
        context.Print(await (args.GetValue(customers)
            ? segments.CustomersAsync(args.GetValue(name) ?? throw new UsageException("--customers needs a segment. 'liveinsight segments' lists them."), cancel)
            : segments.SalesAsync(AdviceRequest.ParseNames(args.GetValue(by)), args.GetValue(name), args.GetValue(top), cancel)));
        return 0;
    }
}
