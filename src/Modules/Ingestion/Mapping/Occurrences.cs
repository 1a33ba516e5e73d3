using System.Runtime.InteropServices;

namespace LiveInsight.Ingestion;

/// <summary>Numbers identical events within something smaller than their delivery: a message, or a member of an archive.</summary>
internal sealed class Occurrences
{
    private readonly Dictionary<long, int> seen = [];

    public void Clear() => seen.Clear();

    /// <summary>Rows that state their own occurrence keep it.</summary>
    public void Number(ColumnBatch events, int from)
    {
        for (var row = from; row < events.Count; row++)
        {
            if (events[EventColumns.Occurrence, row] == 0)
            {
                events[EventColumns.Occurrence, row] = ++CollectionsMarshal.GetValueRefOrAddDefault(seen, ContentOf(events, row), out _);
            }
        }
    }

    private static long ContentOf(ColumnBatch events, int row)
    {
        var key = events[EventColumns.Time, row];
        var fields = ((EventSchema)events.Schema).Fields;
        for (var index = 0; index < fields.Count; index++)
        {
            var column = fields[index];
            key = KeyHash.Combine(key, column.Kind == ColumnKind.Text ? NameKey.Of(column, events.GetText(column, row)) : events[column, row]);
        }

        return key;
    }
}
