using System.Numerics;
using System.Runtime.InteropServices;
using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Pipeline;

/// <summary>
/// What the store holds of a batch's groups: the events, and the duplicates that other deliveries brought of them.
/// </summary>
internal sealed record History(ColumnBatch Events, ColumnBatch Repeats)
{
    public static readonly History None = new(new ColumnBatch(Repeat.Schema), new ColumnBatch(Repeat.Schema));
}

/// <summary>
/// Sorts a batch into new events and duplicates. An event is its content key and its occurrence number among
/// identical events of its delivery. The count so far is read from history, so it needs no memory and survives a
/// restart.
/// </summary>
internal sealed class Settlement
{
    private Settlement(ColumnBatch fresh, List<(int Row, long Occurrence)> duplicates) =>
        (Fresh, Duplicates) = (fresh, duplicates);

    /// <summary>The new events, numbered.</summary>
    public ColumnBatch Fresh { get; }

    public List<(int Row, long Occurrence)> Duplicates { get; }

    public static Settlement Of(ColumnBatch events, IReadOnlyList<SubmissionPart> parts, History history)
    {
        using var scratch = new Scratch();
        var contested = Contested(events, history.Events, scratch);
        var sources = SourcesOf(parts);
        var counted = new Dictionary<(long Content, long Delivery), long>();
        var seen = new HashSet<(long Content, long Occurrence)>();
        foreach (var stored in new[] { history.Events, history.Repeats })
        {
            for (var row = 0; row < stored.Count; row++)
            {
                seen.Add((stored[ContentKey, row], stored[Occurrence, row]));
                var source = SourceOf(stored[EventColumns.Delivery, row], MemberOf(stored, row));
                ref var count =
                    ref CollectionsMarshal.GetValueRefOrAddDefault(counted, (stored[ContentKey, row], source), out _);
                count = Math.Max(count, stored[Occurrence, row]);
            }
        }

        var fresh = events.Share();
        var occurrences = fresh.Renew(Occurrence);
        var dropped = scratch.Rent<bool>(events.Count).AsSpan(0, events.Count);
        var fenced = parts.Select(part => part.IsFenced).ToArray();
        var duplicates = new List<(int, long)>();
        Span<long> partOf = events.Values(EventColumns.Part),
            stated = events.Has(Occurrence) ? events.Values(Occurrence) : [];
        for (var row = 0; row < dropped.Length; row++)
        {
            var occurrence = stated.IsEmpty ? 0 : stated[row];
            dropped[row] = fenced[partOf[row]];
            if (contested[row] && !dropped[row])
            {
                var key = (Content: events[ContentKey, row], sources[partOf[row]]);
                occurrence = occurrence > 0
                    ? occurrence
                    : ++CollectionsMarshal.GetValueRefOrAddDefault(counted, key, out _);
                dropped[row] = !seen.Add((key.Content, occurrence));
                if (dropped[row])
                {
                    duplicates.Add((row, occurrence));
                }
            }

            occurrences[row] = Math.Max(1, occurrence);
        }

        return new Settlement(dropped.Contains(true) ? Without(fresh, dropped, scratch) : fresh, duplicates);
    }

    /// <summary>Exports in one archive may overlap, just as they may in a folder, so each is counted apart.</summary>
    public static long SourceOf(long delivery, long member) => (delivery << 24) + member;

    private static long MemberOf(ColumnBatch stored, int row) =>
        stored.Schema == SaleLine.Schema ? stored[SaleLine.Member, row]
            : stored.Schema == Repeat.Schema ? stored[Repeat.Member, row] : 0;

    private static ColumnBatch Without(ColumnBatch events, ReadOnlySpan<bool> dropped, Scratch scratch)
    {
        var (kept, count) = (scratch.Rent<int>(dropped.Length), 0);
        for (var row = 0; row < dropped.Length; row++)
        {
            kept[count] = row;
            count += dropped[row] ? 0 : 1;
        }

        var rest = events.Take(kept.AsSpan(0, count));
        events.Release();
        return rest;
    }

    /// <summary>
    /// Marks the rows whose content may stand elsewhere too. They are few, and only they need counting;
    /// marking a few more, whose keys merely share a slot here, does no harm.
    /// </summary>
    private static bool[] Contested(ColumnBatch events, ColumnBatch stored, Scratch scratch)
    {
        var contents = events.Values(ContentKey);
        var words =
            (int)BitOperations.RoundUpToPowerOf2((uint)Math.Min(1 << 22, ((contents.Length + stored.Count) / 2) + 1));
        Span<ulong> once = scratch.Filled(words, 0UL), twice = scratch.Filled(words, 0UL);
        foreach (var batch in new[] { events, stored }.Where(batch => batch.Count > 0))
        {
            foreach (var content in batch.Values(ContentKey))
            {
                var (word, bit) = ((int)(content >> 6) & (words - 1), 1UL << (int)content);
                twice[word] |= once[word] & bit;
                once[word] |= bit;
            }
        }

        var contested = scratch.Rent<bool>(contents.Length);
        for (var row = 0; row < contents.Length; row++)
        {
            contested[row] = (twice[(int)(contents[row] >> 6) & (words - 1)] & (1UL << (int)contents[row])) != 0;
        }

        return contested;
    }

    /// <summary>Each part's <see cref="SourceOf"/>. Before the sink has given ids, negative numbers stand in.</summary>
    public static long[] SourcesOf(IReadOnlyList<SubmissionPart> parts)
    {
        var standIns = new Dictionary<Delivery, long>();
        long StandIn(Delivery delivery) =>
            standIns.TryAdd(delivery, -standIns.Count - 1) ? -standIns.Count : standIns[delivery];

        return
        [
            .. parts.Select(part =>
                SourceOf(part.DeliveryId > 0 ? part.DeliveryId : StandIn(part.Submission.Delivery),
                    part.Submission.Parcel.Member)),
        ];
    }
}
