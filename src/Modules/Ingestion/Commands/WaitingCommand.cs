using System.CommandLine;

namespace LiveInsight.Ingestion;

internal sealed class WaitingCommand : CliCommand
{
    private readonly Option<bool> forget = new("--forget") { Description = "Drop them, after listing them." };

    public WaitingCommand()
        : base("waiting", "List the files whose lines are waiting for their orders.") => Add(forget);

    public override StoreUse StoreUse => StoreUse.Existing;

    public override IReadOnlyList<string> Examples => ["waiting"];

    public override Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var lines = context.Get<OrderHalfStore>();
        context.Print(lines.List());
        if (context.Args.GetValue(forget))
        {
            lines.Forget();
        }

        return Task.FromResult(0);
    }
}
