using System.CommandLine;
using System.Text.Json;

namespace LiveInsight.Ingestion;

internal sealed class InspectCommand : CliCommand
{
    private readonly Argument<string> path = new("PATH") { Description = "A file, a folder, or - for standard input." };
    private readonly Option<bool> yaml =
        new("--yaml") { Description = "Print only the reading, as a layout to save in liveinsight.yaml." };
    private readonly ReadingOptions reading;

    public InspectCommand()
        : base("inspect", "Show how a file would be read, and why. Stores nothing.")
    {
        Add(path);
        Add(yaml);
        reading = new ReadingOptions(this);
    }

    public override StoreUse StoreUse => StoreUse.IfPresent;

    public override bool OnlyReads => true;

    public override IReadOnlyList<string> Examples =>
        ["inspect sales.xlsx", "inspect till.csv --map amount=Paid --date-order dmy --yaml"];

    public override Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var (inspector, options, named) =
            (context.Get<Inspector>(), reading.Read(context.Args), context.Args.GetRequiredValue(path));
        options = options with { UsesStore = HasStore(context.Get<GeneralSettings>()) };
        var zone = reading.TimeZone(context.Args);
        List<Inspection> reports = named == "-"
            ? [inspector.Inspect(context.Terminal.OpenInput(), "standard input", options, zone, cancel)]
            : [.. context
                .Get<IFileReader>()
                .FilesAt(context.Terminal.FullPath(named))
                .Select(file => inspector.Inspect(file, options, zone, cancel))];
        reports.AddRange(reading.References(context.Args, context.Terminal)
            .Select(file => inspector.Inspect(
                file, new ReadOptions { IsReference = true, UsesStore = options.UsesStore }, zone, cancel)));
        if (reports.Count == 0)
        {
            throw new RefusalException($"{named} holds no CSV, JSON, xlsx, Parquet, Avro, gzip or zip file.");
        }

        if (context.Args.GetValue(yaml))
        {
            reports.SelectMany(report => report.Tables).Take(1).ToList()
                .ForEach(table => context.Terminal.Out.Write(table.Yaml + "\n"));
        }
        else if (context.Format == OutputFormat.Json)
        {
            context.Terminal.Out.Write(JsonSerializer.Serialize(reports, ResultFormats.Json) + "\n");
        }
        else if (context.Format == OutputFormat.Csv)
        {
            context.Print(MappingOf(reports.SelectMany(report => report.Tables)));
        }
        else
        {
            reports.ForEach(report => Show(context, report));
        }

        context.Terminal.Out.Flush();
        var refused = reports.FindAll(report => report.Refusal is not null);
        refused.ForEach(report => context.Tell($"error: {report.File}: {report.Refusal}"));
        return Task.FromResult(refused.Count > 0 ? 1 : 0);
    }

    private static ResultTable MappingOf(IEnumerable<InspectedTable> tables) => new(
        ["field", "column", "evidence"],
            [.. tables.SelectMany(table => table.Mapping)
                .Select(field => new object?[] { field.Field, field.Column ?? $"= {field.Value}", field.Evidence })]);

    private static void Show(CommandContext context, Inspection report)
    {
        void Line(string text = "") => context.Terminal.Out.Write(Terminal.Printable(text) + "\n");
        void Section(string title, ResultTable table)
        {
            if (table.Rows.Count > 0)
            {
                Line();
                Line(title);
                context.Print(table);
            }
        }

        Line(report.File);

        // Sheets that are read alike are shown once.
        foreach (var alike in report.Tables.GroupBy(table => table.Yaml))
        {
            var table = alike.First();
            var names = string.Concat(
                alike.Select(each => each.Name).Where(name => name.Length > 0).Distinct().Select(name => $"{name}; "));
            Line(
                $"{names}{table.Format}; holds {table.Holds}; "
                + $"{(table.Layout is null ? "matched by names and values" : $"layout {table.Layout}")}");
            Section("Mapping", MappingOf([table]));
            Line();
            table.Notes.ToList().ForEach(Line);
            Line($"Unused columns: {(table.Unused.Count > 0 ? string.Join(", ", table.Unused) : "none")}");
        }

        report.Warnings.ToList().ForEach(warning => Line($"Warning: {warning}"));
        Section("First records", report.Sample);
        Section("Totals", report.Totals);
        if (report.NotCounted > 0)
        {
            Line($"Cancelled, void or unpaid, and not in the totals: {report.NotCounted:N0} lines.");
        }

        if (report.Effect is { } effect)
        {
            Line();
            Line($"Against what is stored: {string.Join(' ', effect.Notes.Prepend(effect.Summary))}");
        }

        Section($"Rejects: {report.Rejected:N0}",
            new ResultTable(["position", "reason"],
                [.. report.Rejects.Select(reject => new object?[] { reject.Position, reject.Reason })]));
        Line();
    }
}
