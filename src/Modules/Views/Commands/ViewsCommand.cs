namespace LiveInsight.Views;

internal sealed class ViewsCommand() : CliCommand("views", "List the datasets and views that can be queried.")
{
    public override StoreUse StoreUse => StoreUse.Creating;

    public override bool OnlyReads => true;

    public override IReadOnlyList<string> Examples => ["views"];

    public override Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var queries = context.Get<IQueries>();
        context.Print(new ResultTable(
            ["name", "dataset", "by", "window", "description"],
            [
                .. queries.Datasets.Select(dataset =>
                    new object?[]
                    {
                        dataset.Name,
                        dataset.Name,
                        null,
                        null,
                        $"Any of: {string.Join(", ", dataset.Dimensions)}",
                    }),
                .. queries.Views.Select(view => new object?[]
                {
                    view.Name,
                    view.Dataset,
                    view.By.Count > 0 ? string.Join(',', view.By) : null,
                    view.Window?.Name,
                    view.Description,
                }),
            ]));
        return Task.FromResult(0);
    }
}
