namespace LiveInsight.Sales;

internal sealed class TailCommand() : CliCommand("tail", "Print each transaction as it reaches the running server.")
{
    public override StoreUse StoreUse => StoreUse.Watching;

    public override IReadOnlyList<string> Examples => ["tail", "tail --format json"];

    public override async Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var output = context.Terminal.Out;
        var arrivals = context.Get<TransactionFeed>().FollowAsync(context.Get<IChangeFeed>().Revision, cancel);
        context.Tell("Waiting for transactions (Ctrl-C stops)");
        var first = true;
        await foreach (var table in arrivals)
        {
            if (first && context.Format != OutputFormat.Json)
            {
                output.Write(context.Format == OutputFormat.Csv
                    ? ResultFormats.CsvLine([.. table.Columns])
                    : Line("id", "place", "time", "total", "items", "type"));
            }

            first = false;
            foreach (var row in table.Rows)
            {
                output.Write(context.Format switch
                {
                    OutputFormat.Json => Output.JsonObject(table.Columns, row) + "\n",
                    OutputFormat.Csv => ResultFormats.CsvLine(row),
                    _ => Describe(table, row),
                });
            }

            await output.FlushAsync(cancel);
        }

        return 0;
    }

    private static string Describe(ResultTable table, object?[] row)
    {
        string Show(string column, int leastPlaces = 0) =>
            Output.Display(
                table.Cell(row, column), Math.Max(leastPlaces, (table.Cell(row, column) as decimal?)?.Scale ?? 0));

        var place = Show(table.Cell(row, "store") is null ? "country" : "store");
        var total = Show("total", 2) + (table.Cell(row, "currency") is null ? "" : $" {Show("currency")}");
        return Line(Show("transaction"), place, Show("time"), total, Show("items"), Show("type"));
    }

    private static string Line(string id, string place, string time, string total, string items, string type) =>
        $"{id,-18}  {place,-20}  {time,-26}  {total,14}  {items,6}  {type}\n";
}
