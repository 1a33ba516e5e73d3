using System.CommandLine;

namespace LiveInsight.Views;

internal sealed class QueryCommand : CliCommand
{
    private readonly Argument<string> name =
        new("NAME")
        {
            Description = "A dataset (sales, traffic, stock, host) or a view. 'liveinsight views' lists them.",
        };
    private readonly Option<bool> revisions =
        new("--revisions") { Description = "Add each row's revision, and whether its window is final." };
    private readonly Option<bool> likeForLike =
        new("--like-for-like") { Description = "Keep only the stores that traded through both periods." };

    private readonly Option<string[]>[] words =
    [
        new("--by") { Description = "The dimensions to split by.", HelpName = "a,b" },
        new("--window") { Description = "One row for each window of time.", HelpName = "1m|15m|1h|day|week|month" },
        new("--from")
        {
            Description = "From this date or time on; with no offset, on the store's clock.",
            HelpName = "TIME",
        },
        new("--to") { Description = "Up to, and not including, this date or time.", HelpName = "TIME" },
        new("--range")
        {
            Description = "A named period, in place of --from and --to.",
            HelpName = "today|last-week|month-to-date|…",
        },
        new("--compare")
        {
            Description = "Add each measure's earlier value, and its change.",
            HelpName = "previous|last-year|auto",
        },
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
        Add(likeForLike);
        Add(revisions);
    }

    public override StoreUse StoreUse => StoreUse.Existing;

    public override bool OnlyReads => true;

    public override IReadOnlyList<string> Examples =>
    [
        "query sales",
        "query sales --by store,category --window month --from 2025-01-01",
        "query sales --by product --where store=Harbour --top 10 --order units",
        "query sales --by store --range last-week --compare last-year --like-for-like",
        "query kpis-by-country --format csv",
    ];

    public override Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        IReadOnlyList<string> Values(string word) =>
            Array.Find(words, option => option.Name == $"--{word}") is { } option
                ? context.Args.GetValue(option) ?? []
                : [];

        var queries = context.Get<IQueries>();
        var query = Query.Parse(context.Args.GetRequiredValue(name), Values) with
        {
            LikeForLike = context.Args.GetValue(likeForLike),
            WithRevisions = context.Args.GetValue(revisions),
        };
        var periods = query.HasPeriods ? queries.Compare(query, cancel) : null;
        context.Print(queries.Run(query with { Periods = periods }, cancel));
        if (periods is not null)
        {
            // Each window meets an earlier one of its own, which its row names.
            string[] lines = [$"{(query.Window is null ? periods.Words : periods.Known)}.", .. periods.Notes];
            Array.ForEach(lines, context.Tell);
        }

        return Task.FromResult(0);
    }
}
