using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Pipeline;

/// <summary>
/// The keys of a duplicate and the delivery that brought it, which inherits the event if its first delivery is undone.
/// </summary>
internal static class Repeat
{
    private static readonly ColumnList List = Extend();

    /// <summary>See <see cref="Parcel.Member"/>.</summary>
    public static readonly Column Member = List.Whole("member");

    public static readonly TableSchema Schema = new("repeats", List.All);

    private static readonly Column[] Keys = [Day, GroupKey, ContentKey, Occurrence];

    /// <summary>Notes that a part brought an event again.</summary>
    public static void Add(
        ColumnBatch repeats, ColumnBatch events, int row, long occurrence, long delivery, long member)
    {
        var repeat = repeats.AddRows();
        repeats[Day, repeat] = events[Day, row];
        repeats[GroupKey, repeat] = events[GroupKey, row];
        repeats[ContentKey, repeat] = events[ContentKey, row];
        repeats[Occurrence, repeat] = occurrence;
        repeats[EventColumns.Delivery, repeat] = delivery;
        repeats.Put(Member, repeat, member);
    }

    /// <summary>What the parts' deliveries repeated of some stored events in earlier batches.</summary>
    /// <param name="columns">Null reads all.</param>
    public static ColumnBatch OfContinued(
        IStoreReader store, IEnumerable<SubmissionPart> parts, ColumnBatch stored,
        IReadOnlyList<Column>? columns = null)
    {
        var continued = parts.Select(part => part.Submission.Delivery.Id).Where(id => id > 0).Distinct().ToList();
        if (continued.Count == 0 || stored.Count == 0)
        {
            return new ColumnBatch(Schema);
        }

        var groups = store.IsIn(GroupKey, KeyIndex.Of(stored.Values(GroupKey)).Keys);
        return store.Load(
            Schema, $"delivery IN ({string.Join(',', continued)}) AND {DayRange.Of(stored).Sql} AND {groups}", columns);
    }

    /// <summary>
    /// Keeps repeats pointing at events whose keys have changed. The two batches have the same events, row for row.
    /// </summary>
    public static void Rekey(IStoreWriter store, ColumnBatch before, ColumnBatch after)
    {
        var moved = new Dictionary<(long Content, long Occurrence), int>();
        foreach (var row in Enumerable.Range(0, before.Count)
            .Where(row => Array.Exists(Keys, key => before[key, row] != after[key, row])))
        {
            moved[(before[ContentKey, row], before[Occurrence, row])] = row;
        }

        if (moved.Count == 0)
        {
            return;
        }

        var condition =
            $"{DayRange.Of(before).Sql} AND "
            + $"{store.IsIn(GroupKey, [.. moved.Values.Select(row => before[GroupKey, row])])}";
        var repeats = store.Load(Schema, condition);
        for (var repeat = 0; repeat < repeats.Count; repeat++)
        {
            if (moved.TryGetValue((repeats[ContentKey, repeat], repeats[Occurrence, repeat]), out var row))
            {
                Array.ForEach(Keys, key => repeats[key, repeat] = after[key, row]);
            }
        }

        store.Execute($"DELETE FROM repeats WHERE {condition}");
        store.Append(repeats);
    }
}
