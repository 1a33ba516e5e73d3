using System.Runtime.InteropServices;

namespace LiveInsight.Core;

/// <summary>
/// Numbers identical events within something other than their delivery: a message, a member of an archive, or a file
/// that is sent on as messages. The pipeline takes a line that it has seen for a duplicate, unless its number says that
/// it is the second one.
/// </summary>
internal sealed class OccurrenceCounter
{
    private readonly Dictionary<long, int> seen = [];

    public void Clear() => seen.Clear();

    /// <summary>
    /// Numbers the rows from one on; those that state their own <see cref="EventColumns.Occurrence"/> keep it.
    /// Leaves a hash of what was read in <see cref="EventColumns.ContentKey"/>.
    /// </summary>
    public void Number(ColumnBatch events, int from = 0)
    {
        var occurrences = events.Values(EventColumns.Occurrence)[from..];
        var keys = events.Values(EventColumns.ContentKey)[from..];
        keys.Clear();
        var fields = ((EventSchema)events.Schema).Fields;
        Contents.Hash(events, EventColumns.Time, keys);
        for (var field = 0; field < fields.Count; field++)
        {
            Contents.Hash(events, fields[field], keys);
        }

        for (var row = 0; row < keys.Length; row++)
        {
            if (occurrences[row] == 0)
            {
                occurrences[row] = ++CollectionsMarshal.GetValueRefOrAddDefault(seen, keys[row], out _);
            }
        }
    }
}
