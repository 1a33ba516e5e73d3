using System.CommandLine;

namespace LiveInsight.Pipeline;

internal sealed class UndoCommand : CliCommand
{
    private readonly Argument<long> id =
        new("ID") { Description = "The delivery, as 'liveinsight deliveries' lists it." };

    public UndoCommand()
        : base("undo", "Take one delivery out of every total. Records that another delivery also brought stay.") =>
        Add(id);

    public override StoreUse StoreUse => StoreUse.Existing;

    public override IReadOnlyList<string> Examples => ["undo 12"];

    public override Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var undone = context.Get<IDeliveries>().Undo(context.Args.GetValue(id));
        context.PrintOne(
            ("delivery", undone.Delivery), ("source", undone.Source),
            ("removed", undone.Removed), ("kept", undone.Kept), ("restored", undone.Restored));
        return Task.FromResult(0);
    }
}
