using System.Text.Json;

namespace LiveInsight.Kafka;

/// <summary>Sorts a flat result row into the fields of <c>view-row.avsc</c>.</summary>
internal static class ViewRowMessage
{
    public static void Write(Utf8JsonWriter json, ViewDefinition view, IReadOnlyList<string> columns, object?[] row)
    {
        var cells = columns.Zip(row, (name, value) => (Name: name, Value: value)).ToLookup(cell => cell switch
        {
            { Name: ResultTable.WindowStart or "revision" or "final" } => "",
            { Name: "currency" } or { Value: string or bool or DateTimeOffset } => "dimensions",
            _ => view.By.Contains(cell.Name) ? "dimensions" : "measures",
        });
        json.WriteStartObject();
        json.WriteString("view", view.Name);
        foreach (var (name, value) in cells[""])
        {
            json.WritePropertyName(name);
            JsonSerializer.Serialize(json, value);
            if (value is DateTimeOffset start)
            {
                json.WriteNumber("utc_offset", (int)start.Offset.TotalSeconds);
            }
        }

        json.WritePropertyName("dimensions");
        ResultFormats.WriteObject(
            json,
            [.. cells["dimensions"].Select(cell => cell.Name)],
            [.. cells["dimensions"].Select(cell => cell.Value is null ? null : ResultFormats.Text(cell.Value))]);
        json.WritePropertyName("measures");
        ResultFormats.WriteObject(json, [.. cells["measures"].Select(cell => cell.Name)],
            [.. cells["measures"].Select(cell => cell.Value)]);
        json.WriteEndObject();
    }
}
