namespace LiveInsight.Core;

/// <summary>
/// Tells groups apart. An event with no id has its content key for a group key, so that a look-up finds its twins;
/// each twin is still a group of its own, by its occurrence number.
/// </summary>
internal static class Groups
{
    /// <summary>What to <c>GROUP BY</c>.</summary>
    public const string Sql = "group_key, CASE WHEN group_key = content_key THEN occurrence ELSE 0 END";

    public static long Of(ColumnBatch events, int row)
    {
        var key = events[EventColumns.GroupKey, row];
        return key == events[EventColumns.ContentKey, row]
            ? KeyHash.Combine(key, events[EventColumns.Occurrence, row])
            : key;
    }

    /// <summary>Writes <see cref="Of"/> for every row.</summary>
    public static void Find(ColumnBatch events, Span<long> groups)
    {
        Span<long> keys = events.Values(EventColumns.GroupKey), contents = events.Values(EventColumns.ContentKey);
        for (var row = 0; row < keys.Length; row++)
        {
            groups[row] = keys[row] == contents[row] ? Of(events, row) : keys[row];
        }
    }
}
