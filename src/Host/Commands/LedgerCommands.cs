using System.CommandLine;

namespace LiveInsight.Host;

/// <summary>A command that lists rows, all of them unless told otherwise.</summary>
internal abstract class ListingCommand : CliCommand
{
    private readonly Option<int?> top = new("--top") { Description = "Only the first rows.", HelpName = "N" };

    protected ListingCommand(string name, string description)
        : base(name, description) => Add(top);

    public override StoreUse StoreUse => StoreUse.Existing;

    public override Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var limit = context.Args.GetValue(top) ?? int.MaxValue;
        context.Print(limit > 0 ? List(context, limit) : throw new UsageException($"--top is {limit}. Give a whole number from 1."));
        return Task.FromResult(0);
    }

    protected abstract ResultTable List(CommandContext context, int limit);
}

internal sealed class RejectsCommand : ListingCommand
{
    private readonly Option<long?> delivery = new("--delivery") { Description = "Only those of one delivery.", HelpName = "ID" };

    public RejectsCommand()
        : base("rejects", "List the records that were refused, with their place and the reason.") => Add(delivery);

    public override IReadOnlyList<string> Examples => ["rejects --top 20", "rejects --delivery 12 --format csv"];

    protected override ResultTable List(CommandContext context, int limit) => context.Get<IDeliveries>().Rejects(limit, context.Args.GetValue(delivery));
}

internal sealed class DeliveriesCommand() : ListingCommand("deliveries", "List what was loaded, newest first.")
{
    public override IReadOnlyList<string> Examples => ["deliveries --top 10"];

    protected override ResultTable List(CommandContext context, int limit) => context.Get<IDeliveries>().List(limit);
}

internal sealed class UndoCommand : CliCommand
{
    private readonly Argument<long> id = new("ID") { Description = "The delivery, as 'liveinsight deliveries' lists it." };

    public UndoCommand()
        : base("undo", "Take one delivery out of every total. Records that another delivery also brought stay.") => Add(id);

    public override StoreUse StoreUse => StoreUse.Existing;

    public override IReadOnlyList<string> Examples => ["undo 12"];

    public override Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var undone = context.Get<IDeliveries>().Undo(context.Args.GetValue(id));
        context.PrintOne(("delivery", undone.Delivery), ("source", undone.Source), ("removed", undone.Removed), ("kept", undone.Kept));
        return Task.FromResult(0);
    }
}
