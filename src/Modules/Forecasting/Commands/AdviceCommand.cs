using System.CommandLine;

namespace LiveInsight.Forecasting;

/// <summary>A command that learns from the stored history.</summary>
internal abstract class AdviceCommand : CliCommand
{
    private readonly Option<string> asOf =
        new("--as-of")
        {
            Description = "Use only what happened before this date. [default: where the sales end]",
            HelpName = "DATE",
        };

    protected AdviceCommand(string name, string description)
        : base(name, description) => Add(asOf);

    public override StoreUse StoreUse => StoreUse.Existing;

    public override bool OnlyReads => true;

    public override async Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var (table, whyEmpty) =
            await AnswerAsync(context, AdviceRequest.ParseAsOf(context.Args.GetValue(asOf)), cancel);
        context.Print(table);
        if (table.Rows.Count == 0)
        {
            context.Tell(whyEmpty);
        }

        return 0;
    }

    protected abstract Task<(ResultTable Table, string WhyEmpty)> AnswerAsync(
        CommandContext context, DateOnly? asOf, CancellationToken cancel);
}
