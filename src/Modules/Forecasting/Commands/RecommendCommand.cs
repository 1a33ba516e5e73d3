using System.CommandLine;

namespace LiveInsight.Forecasting;

internal sealed class RecommendCommand : AdviceCommand
{
    private readonly Option<string> customer =
        new("--customer") { Description = "What to offer this customer.", HelpName = "ID" };
    private readonly Option<bool> all = new("--all") { Description = "What to offer every customer." };
    private readonly Option<string> sku =
        new("--sku") { Description = "What is bought together with this sku, or product name.", HelpName = "SKU" };
    private readonly Option<bool> backtest =
        new("--backtest") { Description = "Print the precision on the latest month, beside that of simple rules." };
    private readonly Option<bool> newOnly =
        new("--new-only") { Description = "Leave out what the customer has bought." };
    private readonly Option<int?> top =
        new("--top") { Description = "How many for each. [default: 5]", HelpName = "N" };
    private readonly Option<string> region =
        new("--region")
        {
            Description = "The country, city or store of a customer who has bought nothing yet.",
            HelpName = "NAME",
        };

    public RecommendCommand()
        : base("recommend", "Suggest items for a customer, or what goes with an item.") =>
            Array.ForEach<Option>([customer, all, sku, backtest, newOnly, top, region], Add);

    public override IReadOnlyList<string> Examples =>
        ["recommend --customer C10042", "recommend --all --new-only --top 10 --format csv", "recommend --sku 10190"];

    protected override async Task<(ResultTable Table, string WhyEmpty)> AnswerAsync(
        CommandContext context, DateOnly? asOf, CancellationToken cancel)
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
            request.Sku is null
                ? "There is nothing to go on. Recommendations need sales that name a customer and an item."
                : "Nothing is bought with it more often than by chance.");
    }
}
