using System.CommandLine;

namespace LiveInsight.Forecasting;

internal sealed class PromotionsCommand : AdviceCommand
{
    private readonly Option<string[]> where = Repeatable("--where", "dim=value", "Only sales with this value.");

    public PromotionsCommand()
        : base("promotions", "Show what each past promotion added.") => Add(where);

    public override IReadOnlyList<string> Examples => ["promotions", "promotions --where product=Tea --format csv"];

    protected override async Task<(ResultTable Table, string WhyEmpty)> AnswerAsync(
        CommandContext context, DateOnly? asOf, CancellationToken cancel)
    {
        var request =
            new ForecastRequest { AsOf = asOf, Where = Query.ParseFilters(context.Args.GetValue(where) ?? []) };
        return (
            await context.Get<IForecasts>().PromotionsAsync(request, cancel),
            "No promotion is known, and no price was cut. Load a file with date, sku and promotion columns.");
    }
}
