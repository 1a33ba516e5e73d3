using System.CommandLine;

namespace LiveInsight.Pipeline;

internal sealed class ReconcileCommand : CliCommand
{
    private readonly Option<string> from = new("--from") { Description = "From this date on.", HelpName = "DATE" };
    private readonly Option<string> to = new("--to") { Description = "Before this date.", HelpName = "DATE" };
    private readonly Option<string[]> stores = Repeatable("--store", "NAME", "Only this store.");
    private readonly Option<bool> differing = new("--differing") { Description = "Only the days that do not match." };

    public ReconcileCommand()
        : base("reconcile", "Compare the till's summaries, and other coarser reports, with what was counted.") =>
        Array.ForEach<Option>([from, to, stores, differing], Add);

    public override StoreUse StoreUse => StoreUse.Existing;

    public override bool OnlyReads => true;

    public override IReadOnlyList<string> Examples => ["reconcile", "reconcile --from 2025-03-01 --differing"];

    public override Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var args = context.Args;
        var named = args.GetValue(stores) is { Length: > 0 } names ? names : null;
        context.Print(new ReconcileRequest(args.GetValue(from), args.GetValue(to), named, args.GetValue(differing))
            .Run(context.Get<IReconciliation>()));
        return Task.FromResult(0);
    }
}
