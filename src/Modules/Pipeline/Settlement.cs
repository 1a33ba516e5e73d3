using System.Numerics;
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

        var fresh = events.Share();
        var occurrences = fresh.Renew(Occurrence);
        var dropped = new bool[events.Count];
        var duplicates = new List<(int, long)>();
        for (var row = 0; row < events.Count; row++)
        {
            var part = (int)events[EventColumns.Part, row];
            var occurrence = events[Occurrence, row];
            dropped[row] = parts[part].IsFenced;
            if (contested[row] && !dropped[row])
            {
                var content = events[ContentKey, row];
                occurrence = occurrence > 0 ? occurrence : ++CollectionsMarshal.GetValueRefOrAddDefault(counted, (content, deliveries[part]), out _);
                dropped[row] = !seen.Add((content, occurrence));
                if (dropped[row])
                {
                    duplicates.Add((row, occurrence));
                }
            }

            occurrences[row] = Math.Max(1, occurrence);
        }

        return new Settlement(dropped.Contains(true) ? fresh.Take([.. Enumerable.Range(0, dropped.Length).Where(row => !dropped[row])]) : fresh, duplicates);
    }

    /// <summary>
    /// Marks the rows whose content may stand elsewhere too. They are few, and only they need counting;
    /// marking a few more, whose keys merely share a slot here, does no harm.
    /// </summary>
    private static bool[] Contested(ColumnBatch events, ColumnBatch stored)
    {
        var contents = events.Values(ContentKey);
        var size = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Min(1 << 26, (contents.Length + stored.Count + 1L) * 24));
        var copies = Scratch<byte>.Pool.Rent(size);
        Array.Clear(copies, 0, size);
        foreach (var batch in new[] { events, stored }.Where(batch => batch.Count > 0))
        {
            foreach (var content in batch.Values(ContentKey))
            {
                copies[content & (size - 1)] = (byte)Math.Min(2, copies[content & (size - 1)] + 1);
            }
        }

        var contested = new bool[contents.Length];
        for (var row = 0; row < contents.Length; row++)
        {
            contested[row] = copies[contents[row] & (size - 1)] > 1;
        }

        Scratch<byte>.Pool.Return(copies);
        return contested;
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
