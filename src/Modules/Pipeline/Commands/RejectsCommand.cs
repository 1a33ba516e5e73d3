using System.CommandLine;

namespace LiveInsight.Pipeline;

internal sealed class RejectsCommand : ListingCommand
{
    public override bool OnlyReads => true;

    private readonly Option<long?> delivery =
        new("--delivery") { Description = "Only those of one delivery.", HelpName = "ID" };

    public RejectsCommand()
        : base("rejects", "List the records that were refused, with their place and the reason.") => Add(delivery);

    public override IReadOnlyList<string> Examples => ["rejects --top 20", "rejects --delivery 12 --format csv"];

    protected override ResultTable List(CommandContext context, int limit, CancellationToken cancel) =>
        context.Get<IDeliveries>().Rejects(limit, context.Args.GetValue(delivery));
}
