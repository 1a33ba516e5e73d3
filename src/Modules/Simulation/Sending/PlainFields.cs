using System.Buffers;
using System.Globalization;
using System.Text.Json;
using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Simulation.Sending;

/// <summary>
/// Spells events, as a reader or generator wrote them, under the field names that every receiver knows.
/// </summary>
internal static class PlainFields
{
    /// <summary>Fields that were added later come last, so that a CSV's earlier columns keep their places.</summary>
    public static Column[] Of(EventSchema kind)
    {
        bool IsLater(Column field) =>
            kind == SaleLine.Schema && field.Index >= SaleLine.Till.Index && field != SaleLine.Type;

        var fields = kind.Fields.Where(field => !field.IsSpare).ToList();
        return [Time, EventColumns.TimeZone, .. fields.Where(field => !IsLater(field)), Occurrence,
            .. fields.Where(IsLater)];
    }

    public static string NameOf(Column column) => column == Time ? "time" : column.Name;

    /// <summary>Null when the event does not state it.</summary>
    public static object? Value(ColumnBatch events, Column column, int row)
    {
        if (column.Kind is ColumnKind.Name or ColumnKind.Text)
        {
            return events.GetName(column, row);
        }

        var value = events[column, row];
        return value == column.Unset ? null
            : column == Time ? EventTime.At(value).ToString(
                events[IsWallClock, row] == 1 ? "yyyy-MM-dd'T'HH:mm:ss.FFFFFF" : "yyyy-MM-dd'T'HH:mm:ss.FFFFFF'Z'",
                CultureInfo.InvariantCulture)
            : column == SaleLine.Type ? ((SaleType)value == SaleType.Return ? "return" : "sale")
            : column == Sighting.Device ? TravellingDevices.MacOf(events, row)
            : column.Kind == ColumnKind.Exact ? Exact.ToDecimal(value)
            : (decimal)value;
    }

    public static ReadOnlyMemory<byte> JsonLines(ColumnBatch events)
    {
        var columns = Array.FindAll(Of((EventSchema)events.Schema), events.Has);
        var buffer = new ArrayBufferWriter<byte>(events.Count * 256);
        using var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Encoder = ResultFormats.Json.Encoder });
        for (var row = 0; row < events.Count; row++)
        {
            json.WriteStartObject();
            foreach (var column in columns)
            {
                switch (Value(events, column, row))
                {
                    case string text: json.WriteString(NameOf(column), text); break;
                    case decimal number: json.WriteNumber(NameOf(column), number); break;
                }
            }

            json.WriteEndObject();
            json.Flush();
            json.Reset();
            buffer.Write("\n"u8);
        }

        return buffer.WrittenMemory;
    }
}
