using System.CommandLine;

namespace LiveInsight.Ingestion;

internal sealed class ReadingsCommand : CliCommand
{
    private readonly Option<string> forget = new("--forget")
    {
        Description = "Read the next such file afresh.",
        HelpName = "ID"
    };

    public ReadingsCommand()
        : base("readings", "List the headers that were loaded, with the corrections that are remembered for each.") =>
            Add(forget);

    public override StoreUse StoreUse => StoreUse.Existing;

    public override IReadOnlyList<string> Examples => ["readings", "readings --forget 5f0c2a91d3e87b64"];

    public override Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var readings = context.Get<ReadingMemory>();
        var shown = context.Args.GetValue(forget) is { } id ? [readings.Forget(id)] : readings.All();
        static string Spell(ReadingChoices choices) =>
            string.Join("; ", choices.Map.Concat(choices.Set).Select(pair => $"{pair.Key}={pair.Value}"));
        context.Print(new ResultTable(
            ["id", "file", "saved_at", "columns", "corrections"],
            [.. shown.Select(reading => new object?[] { reading.Id, reading.File, reading.SavedAt,
                (long)reading.Columns.Count, Spell(reading.Corrections) })]));
        return Task.FromResult(0);
    }
}
