using System.Runtime.InteropServices;
using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Pipeline;

/// <summary>What the store holds of a batch's groups: the events, and the duplicates that other deliveries brought of them.</summary>
internal sealed record History(ColumnBatch Events, ColumnBatch Repeats)
{
    public static readonly History None = new(new ColumnBatch(Repeat.Schema), new ColumnBatch(Repeat.Schema));
}

/// <summary>
/// Sorts a batch into new events and duplicates. An event is its content key and its occurrence number among
/// identical events of its delivery. The count so far is read from history, so it needs no memory and survives a restart.
/// </summary>
internal sealed class Settlement
{
    private Settlement(ColumnBatch fresh, List<(int Row, long Occurrence)> duplicates) => (Fresh, Duplicates) = (fresh, duplicates);

    /// <summary>The new events, numbered.</summary>
    public ColumnBatch Fresh { get; }

    public List<(int Row, long Occurrence)> Duplicates { get; }

    public static Settlement Of(ColumnBatch events, IReadOnlyList<Part> parts, History history)
    {
        var contested = Contested(events, history.Events);
        var deliveries = DeliveryNumbers(parts);
        var counted = new Dictionary<(long Content, long Delivery), long>();
        var seen = new HashSet<(long Content, long Occurrence)>();
        foreach (var stored in new[] { history.Events, history.Repeats })
        {
            for (var row = 0; row < stored.Count; row++)
            {
                seen.Add((stored[ContentKey, row], stored[Occurrence, row]));
                ref var count = ref CollectionsMarshal.GetValueRefOrAddDefault(counted, (stored[ContentKey, row], stored[EventColumns.Delivery, row]), out _);
                count = Math.Max(count, stored[Occurrence, row]);
            }
        }

        var freshRows = new List<int>(events.Count);
        var occurrences = new List<long>(events.Count);
        var duplicates = new List<(int, long)>();
        for (var row = 0; row < events.Count; row++)
        {
            var part = (int)events[EventColumns.Part, row];
            if (parts[part].IsFenced)
            {
                continue;
            }

            var occurrence = events[Occurrence, row];
            if (contested[row])
            {
                var content = events[ContentKey, row];
                occurrence = occurrence > 0 ? occurrence : ++CollectionsMarshal.GetValueRefOrAddDefault(counted, (content, deliveries[part]), out _);
                if (!seen.Add((content, occurrence)))
                {
                    duplicates.Add((row, occurrence));
                    continue;
                }
            }

            freshRows.Add(row);
            occurrences.Add(Math.Max(1, occurrence));
        }

        var fresh = freshRows.Count == events.Count ? events.Share() : events.Take(CollectionsMarshal.AsSpan(freshRows));
        fresh.Replace(Occurrence, [.. occurrences]);
        return new Settlement(fresh, duplicates);
    }

    /// <summary>Marks the rows whose content stands elsewhere too. They are few, and only they need counting.</summary>
    private static bool[] Contested(ColumnBatch events, ColumnBatch stored)
    {
        var contents = events.Values(ContentKey);
        var index = new KeyIndex(contents.Length);
        var numbers = new int[contents.Length];
        var copies = new int[contents.Length];
        for (var row = 0; row < contents.Length; row++)
        {
            copies[numbers[row] = index.Add(contents[row])]++;
        }

        for (var row = 0; row < stored.Count; row++)
        {
            if (index.IndexOf(stored[ContentKey, row]) is >= 0 and var number)
            {
                copies[number]++;
            }
        }

        return Array.ConvertAll(numbers, number => copies[number] > 1);
    }

    /// <summary>Each part's delivery id. Before the sink has given ids, negative numbers stand in.</summary>
    private static long[] DeliveryNumbers(IReadOnlyList<Part> parts)
    {
        var standIns = new Dictionary<Delivery, long>();
        return
        [
            .. parts.Select(part => part.DeliveryId > 0 ? part.DeliveryId
                : standIns.TryAdd(part.Submission.Delivery, -standIns.Count - 1) ? -standIns.Count
                : standIns[part.Submission.Delivery]),
        ];
    }
}
