using System.CommandLine;
using System.Globalization;

namespace LiveInsight.Publishing;

internal sealed class ExportCommand : CliCommand
{
    private readonly Argument<string> place =
        new("PLACE") { Description = "A folder, s3://bucket/path or gs://bucket/path." };
    private readonly Option<string> format =
        new("--as") { Description = "The kind of file. [default: parquet]", HelpName = "parquet|jsonl" };
    private readonly Option<string[]> only = Repeatable("--only", "NAME", "Only this history (sales, stock) or view.");
    private readonly Option<string> from =
        new("--from") { Description = "Only the files from this date on.", HelpName = "DATE" };
    private readonly Option<string> to =
        new("--to") { Description = "Only the files before this date.", HelpName = "DATE" };

    public ExportCommand()
        : base("export", "Write the history and the views' final windows as Parquet or JSON Lines.")
    {
        Add(place);
        Array.ForEach<Option>([format, only, from, to], Add);
    }

    public override StoreUse StoreUse => StoreUse.Existing;

    public override bool OnlyReads => true;

    public override IReadOnlyList<string> Examples =>
        [
            "export out/", "export out/ --only kpis --only kpis-by-country --as jsonl",
            "export s3://lake/retail --only sales --from 2025-01-01",
        ];

    public override async Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        long? Day(Option<string> option) => context.Args.GetValue(option) is not { } text ? null
            : DateOnly.TryParseExact(
                text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
                ? Math.Clamp(EventTime.Day(date), DayRange.All.First, DayRange.All.Last)
                : throw new UsageException($"{option.Name} '{text}' is not a date. Write it as 2025-03-01.");

        var days = new DayRange(Day(from) ?? DayRange.All.First, Day(to) - 1 ?? DayRange.All.Last);
        if (days.First > days.Last)
        {
            throw new UsageException("--from must be before --to, which is not included.");
        }

        var files = context.Args.GetValue(format)?.ToLowerInvariant() switch
        {
            null or "parquet" => FileFormat.Parquet,
            "jsonl" or "json" => FileFormat.Jsonl,
            var other => throw new UsageException(Nearest.Unknown("kind of file", other, ["parquet", "jsonl"])),
        };
        var names =
            (context.Args.GetValue(only) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries));
        var export =
            new Export(context.Args.GetRequiredValue(place), context.Terminal.WorkingFolder, files, days, [.. names]);
        context.Print(await context.Get<IExporter>().ExportAsync(export, cancel));
        return 0;
    }
}
