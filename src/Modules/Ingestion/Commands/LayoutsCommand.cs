using System.CommandLine;

namespace LiveInsight.Ingestion;

internal sealed class LayoutsCommand : CliCommand
{
    private readonly Argument<string?> name =
        new("NAME")
        {
            Description = "Print this layout's definition, to read or to copy.",
            Arity = ArgumentArity.ZeroOrOne,
        };

    public LayoutsCommand()
        : base("layouts", "List the reports that are recognised, and where to export each.") => Add(name);

    public override StoreUse StoreUse => StoreUse.None;

    public override IReadOnlyList<string> Examples => ["layouts", "layouts square-items"];

    public override Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var layouts = context.Get<Layouts>();
        if (context.Args.GetValue(name) is { } wanted)
        {
            context.Terminal.Out.Write(layouts.Definition(wanted));
        }
        else
        {
            context.Print(layouts.List());
        }

        return Task.FromResult(0);
    }
}
