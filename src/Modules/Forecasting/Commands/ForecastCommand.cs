using System.CommandLine;

namespace LiveInsight.Forecasting;

internal sealed class ForecastCommand : AdviceCommand
{
    private readonly Option<string> by = new("--by") { Description = "The dimensions to split by.", HelpName = "a,b" };
    private readonly Option<string> measure =
        new("--measure") { Description = "What to forecast. [default: revenue]", HelpName = "units|revenue" };
    private readonly Option<string> window =
        new("--window") { Description = "One row for each of these. [default: day]", HelpName = "day|week|month" };
    private readonly Option<int?> horizon =
        new("--horizon") { Description = "How many windows. [default: 14 days, 8 weeks or 3 months]", HelpName = "N" };
    private readonly Option<string[]> where = Repeatable("--where", "dim=value", "Only sales with this value.");
    private readonly Option<bool> backtest =
        new("--backtest")
        {
            Description = "Print each method's errors on the latest windows, beside seasonal naive's.",
        };

    public ForecastCommand()
        : base("forecast", "Forecast units or revenue, with 80% intervals.") =>
            Array.ForEach<Option>([by, measure, window, horizon, where, backtest], Add);

    public override IReadOnlyList<string> Examples =>
        ["forecast", "forecast --by store,category --window week --horizon 12",
            "forecast --by product --measure units --backtest"];

    protected override async Task<(ResultTable Table, string WhyEmpty)> AnswerAsync(
        CommandContext context, DateOnly? asOf, CancellationToken cancel)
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
            : (answer.Rows,
                "Nothing is selling that could be forecast. Check --where, and that the sales state the measure.");
    }
}
