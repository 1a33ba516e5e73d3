namespace LiveInsight.Views;

/// <summary>A batch's rows, gathered by a key. Each group's rows keep their order.</summary>
internal sealed class GroupOrder
{
    private readonly int[] rows;
    private readonly int[] starts;

    public GroupOrder(ReadOnlySpan<long> keys, Scratch scratch)
    {
        using var brief = new Scratch();
        var index = new KeyIndex(scratch: brief);
        var groupOf = brief.Rent<int>(keys.Length).AsSpan(0, keys.Length);
        index.Number(keys, groupOf);

        // A counting sort: sizes become ends, and filling from the back turns them into starts.
        Count = index.Count;
        (rows, starts) = (scratch.Rent<int>(keys.Length), scratch.Rent<int>(Count + 1));
        starts.AsSpan(0, Count + 1).Clear();
        foreach (var group in groupOf)
        {
            starts[group]++;
        }

        for (var group = 1; group <= Count; group++)
        {
            starts[group] += starts[group - 1];
        }

        for (var row = groupOf.Length - 1; row >= 0; row--)
        {
            rows[--starts[groupOf[row]]] = row;
        }
    }

    public int Count { get; }

    public ReadOnlySpan<int> RowsOf(int group) => rows.AsSpan(starts[group]..starts[group + 1]);

    /// <summary>Orders each group's rows by a rising column.</summary>
    public GroupOrder ThenBy(ColumnBatch batch, Column column)
    {
        var values = batch.Values(column);
        for (var group = 0; group < Count; group++)
        {
            var members = rows.AsSpan(starts[group]..starts[group + 1]);
            if (!IsRising(members, values))
            {
                members.Sort((left, right) => batch[column, left].CompareTo(batch[column, right]));
            }
        }

        return this;
    }

    private static bool IsRising(Span<int> members, Span<long> values)
    {
        for (var member = 1; member < members.Length; member++)
        {
            if (values[members[member]] < values[members[member - 1]])
            {
                return false;
            }
        }

        return true;
    }
}
