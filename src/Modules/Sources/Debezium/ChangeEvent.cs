using System.Globalization;

namespace LiveInsight.Sources;

/// <summary>What Debezium's envelope and its flattened form both say.</summary>
/// <param name="Operation">Debezium's letter; null where the message has none.</param>
/// <param name="Row">After the change; for a delete, whatever stands in for the row.</param>
/// <param name="Source">
/// The envelope's <c>source</c>, or the fields that flattening added, without their prefixes.
/// </param>
internal sealed record ChangeEvent(string? Operation, NestedRecord? Row, RowCells Source)
{
    private const string Added = "__";
    private const int PositionWidth = 24;

    // Each connector has some of these, and they rank in this order.
    private static readonly string[] PositionParts =
        ["file", "pos", "row", "lsn", "commit_scn", "scn", "commit_lsn", "change_lsn", "event_serial_no", "ord"];

    /// <summary>The message shows by itself that it is a change.</summary>
    public bool IsMarked => Operation is not null || Source.Count > 0;

    public ChangeOrder Order => new(
        Micros("ts_us", 1) ?? Micros("ts_ms", 1_000) ?? 0,
        string.Join(' ', PositionParts.Select(Source.Text).OfType<string>().Select(
            part => part.Split('.')[^1].PadLeft(PositionWidth, '0'))));

    public static ChangeEvent Of(NestedRecord? message)
    {
        if (message is null)
        {
            return new ChangeEvent(null, null, []);
        }

        var isEnvelope = message.Shape.Names.Any(name => name is "after" or "before" or "source");
        if (isEnvelope && Field(message, "op") is string and ("c" or "r" or "u" or "d" or "t" or "m"))
        {
            var source =
                Field(message, "source") is NestedRecord about ? RowCells.Of(about.Shape.Names, about.Values) : [];
            return new ChangeEvent(
                (string)Field(message, "op")!,
                (Field(message, "after") ?? Field(message, "before")) as NestedRecord,
                source);
        }

        return Flattened(message);
    }

    private static object? Field(NestedRecord record, string name) =>
        record.Shape.Names.Zip(record.Values).FirstOrDefault(field => field.First == name).Second;

    private static ChangeEvent Flattened(NestedRecord message)
    {
        var fields = message.Shape.Names.Zip(message.Values, KeyValuePair.Create<string, object?>)
            .ToLookup(field => field.Key.StartsWith(Added, StringComparison.Ordinal));

        // A plain __ts_ms is when the connector sent it, which is later for a change that is sent again.
        var added = RowCells.Of(fields[true].Where(field => !field.Key.StartsWith("__ts_", StringComparison.Ordinal))
            .Select(field => new KeyValuePair<string, object?>(
                field.Key[Added.Length..].Replace("source_", "", StringComparison.Ordinal), field.Value)));
        var isDebeziums = added.ContainsKey("deleted") || added.ContainsKey("op") || added.ContainsKey("lsn")
            || added.ContainsKey("ts_ms");
        var row = new NestedRecord(
            new RecordShape([.. fields[false].Select(field => field.Key)]),
            [.. fields[false].Select(field => field.Value)]);
        return new ChangeEvent(added.Text("deleted") == "true" ? "d" : added.Text("op"), row, isDebeziums ? added : []);
    }

    private long? Micros(string name, long each) =>
        long.TryParse(Source.Text(name), CultureInfo.InvariantCulture, out var time) && time > 0
            && time < long.MaxValue / each ? time * each : null;
}
