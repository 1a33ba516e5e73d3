namespace LiveInsight.Pipeline;

internal sealed class DeliveriesCommand() : ListingCommand("deliveries", "List what was loaded, newest first.")
{
    public override bool OnlyReads => true;

    public override IReadOnlyList<string> Examples => ["deliveries --top 10"];

    protected override ResultTable List(CommandContext context, int limit, CancellationToken cancel) =>
        context.Get<IDeliveries>().List(limit);
}
