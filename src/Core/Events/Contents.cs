namespace LiveInsight.Core;

/// <summary>
/// The hash of an event's fields, behind <see cref="EventColumns.ContentKey"/>. It is part of the data format.
/// </summary>
internal static class Contents
{
    /// <summary>
    /// Adds a hash of each set cell to the keys of the last rows. An unset cell adds nothing, so a column added in a
    /// later version leaves old keys as they are.
    /// </summary>
    public static void Hash(ColumnBatch events, Column column, Span<long> keys)
    {
        if (!events.Has(column))
        {
            return;
        }

        if (column.Kind == ColumnKind.Text)
        {
            var texts = events.Texts(column)[^keys.Length..];
            long key = 0;
            for (var row = 0; row < keys.Length; row++)
            {
                key = row > 0 && ReferenceEquals(texts[row], texts[row - 1]) ? key : NameKey.Of(column, texts[row]);
                keys[row] += key;
            }

            return;
        }

        var values = events.Values(column)[^keys.Length..];
        var (seed, unset) = (column.Seed, column.Unset);
        for (var row = 0; row < keys.Length; row++)
        {
            keys[row] += values[row] == unset ? 0 : KeyHash.Combine(seed, values[row]);
        }
    }
}
