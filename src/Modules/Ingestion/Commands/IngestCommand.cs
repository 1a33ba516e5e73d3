using System.CommandLine;

namespace LiveInsight.Ingestion;

internal sealed class IngestCommand : CliCommand
{
    private readonly Argument<string[]> paths = new("PATH")
    {
        Description = "Files and folders, or - for standard input.",
        Arity = ArgumentArity.ZeroOrMore
    };
    private readonly Option<bool> strict = new("--strict") { Description = "Fail if any record is rejected." };
    private readonly ReadingOptions reading;

    public IngestCommand()
        : base("ingest", "Load files and folders, and print the ledger.")
    {
        Add(paths);
        Add(strict);
        reading = new ReadingOptions(this);
    }

    public override StoreUse StoreUse => StoreUse.Creating;

    public override IReadOnlyList<string> Examples =>
    [
        "ingest exports/ --timezone Europe/Madrid",
        "ingest sales.csv --reference stores.csv --reference products.csv",
        "ingest till.csv --map amount=Paid --set store=Harbour --date-order dmy",
    ];

    public override void Override(SettingOverrides settings) => reading.Override(settings);

    public override async Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var (named, references) =
            (context.Args.GetValue(paths) ?? [], reading.References(context.Args, context.Terminal));
        if (named.Length + references.Count == 0)
        {
            throw new UsageException("Name a file or folder to load, as in 'liveinsight ingest sales.csv'.");
        }

        using var run = new IngestRun(context, reading.TimeZone(context.Args));
        var loader = await run.LoadAsync(named, references, reading.Read(context.Args), cancel);
        var ledger = loader.Ledger;
        if (run.Loaded > 0)
        {
            (string, object?)[] counts =
                [("received", ledger.Received), ("accepted", ledger.Accepted), ("duplicates", ledger.Duplicates),
                    ("rejected", ledger.Rejected)];
            context.PrintOne(ledger.Replaced > 0 ? [.. counts, ("replaced", ledger.Replaced)] : counts);
        }

        if (ledger.Rejected > 0)
        {
            context.Tell(
                $"warning: {ledger.Rejected:N0} of {ledger.Received:N0} records were rejected. "
                + $"'liveinsight rejects' lists "
                + "them; the first:");
            loader.FirstRejects.Take(3).ToList()
                .ForEach(first => context.Tell(
                    $"  {Path.GetFileName(first.Source)}, {first.Reject.Position}: {first.Reject.Reason}"));
        }

        return run.Refused > 0 || (ledger.Rejected > 0 && context.Args.GetValue(strict)) ? 1 : 0;
    }
}
