using System.CommandLine;

namespace LiveInsight.Forecasting;

internal sealed class SegmentsCommand : CliCommand
{
    private readonly Argument<string?> name =
        new("SEGMENT") { Description = "Only this segment.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string> by =
        new("--by") { Description = "Split what they buy.", HelpName = "product,brand,category" };
    private readonly Option<int?> top = new("--top") { Description = "Only the largest rows.", HelpName = "N" };
    private readonly Option<bool> customers = new("--customers") { Description = "List the segment's customer ids." };
    private readonly Option<bool> retention =
        new("--retention") { Description = "Show repeat rate and retention, by the month of first purchase." };

    public SegmentsCommand()
        : base("segments", "Show the customer segments, what they buy and who is in them.")
    {
        Add(name);
        Array.ForEach<Option>([by, top, customers, retention], Add);
    }

    public override StoreUse StoreUse => StoreUse.Existing;

    public override bool OnlyReads => true;

    public override IReadOnlyList<string> Examples =>
        ["segments", "segments Champions --by product --top 10", "segments \"At risk\" --customers --format csv",
            "segments --retention"];

    public override async Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var (args, segments) = (context.Args, context.Get<ISegments>());
        if (args.GetValue(retention))
        {
            context.Print(args.GetValue(name) is null && args.GetValue(by) is null && !args.GetValue(customers)
                ? segments.Retention(cancel)
                : throw new UsageException(
                    "--retention covers all customers. Give it no segment, --by or --customers."));
            return 0;
        }

        context.Print(await (args.GetValue(customers)
            ? segments.CustomersAsync(
                args.GetValue(name)
                    ?? throw new UsageException("--customers needs a segment. 'liveinsight segments' lists them."),
                    cancel)
            : segments.SalesAsync(
                AdviceRequest.ParseNames(args.GetValue(by)), args.GetValue(name), args.GetValue(top), cancel)));
        return 0;
    }
}
