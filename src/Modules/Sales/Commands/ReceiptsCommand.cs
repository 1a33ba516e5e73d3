using System.CommandLine;

namespace LiveInsight.Sales;

internal sealed class ReceiptsCommand : CliCommand
{
    private static readonly string[] OfReceipt =
        ["transaction", "time", "store", "till", "seller", "payment", "currency"];

    private readonly Option<string[]>[] words =
    [
        new("--id") { Description = "The receipt or order number. Prints its lines, and its earlier versions.",
            HelpName = "NUMBER" },
        new("--from") { Description = "From this date or time on; with no offset, on the store's clock.",
            HelpName = "TIME" },
        new("--to") { Description = "Up to, and not including, this date or time.", HelpName = "TIME" },
        new("--range") { Description = "A named period, in place of --from and --to.", HelpName = "today|last-week|…" },
        Repeatable("--where", "dim=value", "Only receipts with a line that has this value."),
        new("--item") { Description = "Only those with an item whose name or code holds this.", HelpName = "TEXT" },
        new("--amount") { Description = "Only those with exactly this total.", HelpName = "AMOUNT" },
        new("--min") { Description = "Only those with at least this total.", HelpName = "AMOUNT" },
        new("--max") { Description = "Only those with at most this total.", HelpName = "AMOUNT" },
        new("--only") { Description = "Only receipts of one kind.", HelpName = string.Join('|', ReceiptSearch.Kinds) },
        new("--top") { Description = "Only the newest.", HelpName = "N" },
    ];

    public ReceiptsCommand()
        : base("receipts", "Find transactions by number, time, amount or item.") => Array.ForEach(words, Add);

    public override StoreUse StoreUse => StoreUse.Existing;

    public override bool OnlyReads => true;

    public override IReadOnlyList<string> Examples =>
    [
        "receipts --id 1042",
        "receipts --from 2025-03-01T09:00 --to 2025-03-01T10:00 --amount 12.50",
        "receipts --range last-week --where seller=Ana --only refunds",
    ];

    public override Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        IReadOnlyList<string> Values(string word) =>
            Array.Find(words, option => option.Name == $"--{word}") is { } option
                ? context.Args.GetValue(option) ?? []
                : [];

        var search = ReceiptSearch.Parse(
            Query.Parse(SaleLine.Schema.Kind, Values), word => Values(word) is [.., var last] ? last : null);
        var receipts = context.Get<IReceipts>();
        var table = search.Id is null ? receipts.Find(search, cancel) : LinesOf(receipts.Read(search, cancel));
        context.Print(context.Format == OutputFormat.Table ? WithoutClutter(table) : table);
        if (table.Rows.Count == 0)
        {
            context.Tell("No receipt matches.");
        }

        return Task.FromResult(0);
    }

    private static ResultTable LinesOf(IReadOnlyList<ReceiptVersion> versions) => new(
        [.. OfReceipt, "version", "replaced_at", .. versions is [var first, ..] ? first.Lines.Columns : []],
        [
            .. versions.SelectMany(version => version.Lines.Rows.Select(line =>
                (object?[])[.. version.Head.Select(OfReceipt).Rows[0], version.State, version.ReplacedAt, .. line])),
        ]);

    /// <summary>A terminal has no room for the columns that this shop never fills.</summary>
    private static ResultTable WithoutClutter(ResultTable table) => table.Select(
    [
        .. table.Columns.Where(column => column is "total" or "amount"
            || (column != "receipt" && table.Rows.Any(row => table.Cell(row, column) is not (null or 0m)))),
    ]);
}
