using System.Runtime.InteropServices;
using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Core;

/// <summary>
/// Numbers the identical events of one file before they are sent on as messages. A receiver takes a line that it has seen in another
/// message for a duplicate, unless its <see cref="Occurrence"/> says that it is the second one.
/// </summary>
internal sealed class OccurrenceCounter
{
    private readonly KeyIndex contents = new();
    private readonly List<int> counts = [];

    /// <summary>Fills <see cref="Occurrence"/> where the source left it out, and <see cref="ContentKey"/> with a hash of what was read.</summary>
    public void Number(ColumnBatch events)
    {
        Span<long> keys = events.Values(ContentKey), occurrences = events.Values(Occurrence);
        keys.Clear();
        foreach (var column in ((EventSchema)events.Schema).Fields.Append(Time).Where(events.Has))
        {
            for (var row = 0; row < keys.Length; row++)
            {
                keys[row] += column.Kind == ColumnKind.Text ? NameKey.Of(column, events.GetText(column, row))
                    : events[column, row] == column.Unset ? 0
                    : KeyHash.Combine(column.Seed, events[column, row]);
            }
        }

        for (var row = 0; row < keys.Length; row++)
        {
            var number = contents.Add(keys[row]);
            if (number == counts.Count)
            {
                counts.Add(0);
            }

            var count = ++CollectionsMarshal.AsSpan(counts)[number];
            occurrences[row] = occurrences[row] > 0 ? occurrences[row] : count;
        }
    }
}
