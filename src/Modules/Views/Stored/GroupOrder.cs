namespace LiveInsight.Views;

/// <summary>A batch's rows by group, each group's by rising time.</summary>
internal sealed class GroupOrder
{
    private readonly int[] rows;
    private readonly int[] starts;

    public GroupOrder(ColumnBatch batch)
    {
        var index = new KeyIndex();
        var groupOf = new int[batch.Count];
        for (var row = 0; row < groupOf.Length; row++)
        {
            groupOf[row] = index.Add(Groups.Of(batch, row));
        }

        // A counting sort: sizes become ends, and filling from the back turns them into starts.
        Count = index.Count;
        starts = new int[Count + 1];
        Array.ForEach(groupOf, group => starts[group]++);
        for (var group = 1; group <= Count; group++)
        {
            starts[group] += starts[group - 1];
        }

        rows = new int[groupOf.Length];
        for (var row = groupOf.Length - 1; row >= 0; row--)
        {
            rows[--starts[groupOf[row]]] = row;
        }

        var times = batch.Values(EventColumns.Time);
        for (var group = 0; group < Count; group++)
        {
            var members = rows.AsSpan(starts[group]..starts[group + 1]);
            if (!IsRising(members, times))
            {
                members.Sort((left, right) => batch[EventColumns.Time, left].CompareTo(batch[EventColumns.Time, right]));
            }
        }
    }

    public int Count { get; }

    public ReadOnlySpan<int> RowsOf(int group) => rows.AsSpan(starts[group]..starts[group + 1]);

    private static bool IsRising(Span<int> members, Span<long> times)
    {
        for (var member = 1; member < members.Length; member++)
        {
            if (times[members[member]] < times[members[member - 1]])
            {
                return false;
            }
        }

        return true;
    }
}
