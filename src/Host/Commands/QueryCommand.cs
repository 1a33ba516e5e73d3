using System.CommandLine;

namespace LiveInsight.Host;

internal sealed class QueryCommand : CliCommand
{
    private readonly Argument<string> name =
        new("NAME") { Description = "A dataset (sales, traffic, stock, host) or a view. 'liveinsight views' lists them." };
    private readonly Option<bool> revisions =
        new("--revisions") { Description = "Add each row's revision, and whether its window is final." };

    private readonly Option<string[]>[] words =
    [
        new("--by") { Description = "The dimensions to split by.", HelpName = "a,b" },
        new("--window") { Description = "One row for each window of time.", HelpName = "1m|15m|1h|day|week|month" },
        new("--from") { Description = "From this date or time on; with no offset, on the store's clock.", HelpName = "TIME" },
        new("--to") { Description = "Up to, and not including, this date or time.", HelpName = "TIME" },
        Repeatable("--where", "dim=value", "Only rows with this value."),
        new("--top") { Description = "Only the largest rows.", HelpName = "N" },
        new("--measures") { Description = "Only these measures.", HelpName = "a,b" },
        new("--order") { Description = "The measure that ranks the rows. [default: the first]", HelpName = "MEASURE" },
    ];

    public QueryCommand()
        : base("query", "Print the rows of a dataset or view.")
    {
        Add(name);
        Array.ForEach(words, Add);
        Add(revisions);
    }

    public override StoreUse StoreUse => StoreUse.Existing;

    public override IReadOnlyList<string> Examples =>
    [
        "query sales",
        "query sales --by store,category --window month --from 2025-01-01",
        "query sales --by product --where store=Harbour --top 10 --order units",
        "query kpis-by-country --format csv",
    ];

    public override Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var query = Query.Parse(
            context.Args.GetRequiredValue(name), word => context.Args.GetValue(words.First(option => option.Name == $"--{word}")) ?? []);
        context.Print(context.Get<IQueries>().Run(query with { WithRevisions = context.Args.GetValue(revisions) }, cancel));
        return Task.FromResult(0);
    }
}
