using System.CommandLine;

namespace LiveInsight.Core;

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
        context.Print(limit > 0 ? List(context, limit, cancel) : throw new UsageException(
            $"--top is {limit}. Give a whole number from 1."));
        return Task.FromResult(0);
    }

    protected abstract ResultTable List(CommandContext context, int limit, CancellationToken cancel);
}
