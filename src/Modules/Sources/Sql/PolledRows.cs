namespace LiveInsight.Sources;

/// <summary>
/// Gathers a source's rows into parcels: as sales that only add up, or as changes that replace what their row said
/// before.
/// </summary>
/// <param name="changes">Null where rows never change.</param>
internal sealed class PolledRows(
    string source, SqlSourceSettings settings, SqlTable table, IStreamDecoder decoder, SqlChanges? changes)
{
    private readonly RecordShape shape = new(table.Columns);
    private readonly long seed = KeyHash.Of(source);

    public bool CanChange => changes is not null;

    /// <summary>A hash of the row's cursor and key.</summary>
    /// <param name="met">Those of the rows that this reading has met so far.</param>
    public long IdentityOf(object?[] row, HashSet<long> met)
    {
        var key = table.Identity.Aggregate(seed, (hash, column) => Hash(row[column], hash));

        // Rows with one key are numbered in the order they are read.
        while (!met.Add(key))
        {
            key = table.Key.Count == 0 || CanChange
                ? throw new UsageException(
                    $"Several rows share a value of the cursor '{settings.Cursor}'. "
                    + "Set 'key' to the columns that tell rows apart.")
                : KeyHash.Combine(key, 1);
        }

        return key;
    }

    /// <summary>What the row is remembered by. A row can change twice within one tick of its cursor.</summary>
    public long VersionOf(object?[] row, long identity) =>
        CanChange ? row.Aggregate(identity, (hash, cell) => Hash(cell, hash)) : identity;

    /// <param name="number">Its number among the rows taken.</param>
    /// <param name="isFirst">No row of the source has been committed yet.</param>
    public void Add(object?[] row, long version, long number, bool isFirst)
    {
        var place = new MessagePlace(IdOf(row) ?? number, version);
        changes?.Add(row, place);
        if (changes is null || (isFirst && !changes.AwaitsLines(row)))
        {
            decoder.Add(shape, row, place);
        }
    }

    public Parcel Flush(bool isFirst)
    {
        var parcel = decoder.Flush();
        if (isFirst && parcel.Count > 0 && parcel.Count == parcel.Rejects.Count)
        {
            // Most likely the mapping is wrong, and once it is mended these rows must still be there to take.
            throw new RefusalException(
                $"None of its first rows can be read, so nothing is taken yet. {parcel.Rejects[0].Reason}");
        }

        // A decoder words its places as lines.
        parcel = changes is null ? parcel : new Parcel { Deferred = changes.Flush() };
        parcel.DescribePosition = row => FormattableString.Invariant($"row {row}");
        for (var index = 0; index < parcel.Rejects.Count; index++)
        {
            parcel.Rejects[index] =
                parcel.Rejects[index] with
                {
                    Position = parcel.Rejects[index].Position.Replace(
                    "line", "row", StringComparison.Ordinal)
                };
        }

        return parcel;
    }

    private static long Hash(object? cell, long hash) =>
        KeyHash.Of(ResultFormats.Text(cell is DateTime time ? time.Ticks : cell), hash);

    /// <summary>The row's id where it has a whole number for one, so that a reject can be looked up.</summary>
    private long? IdOf(object?[] row) => row[table.Identity[^1]] switch
    {
        int id => id,
        uint id => id,
        long id => id,
        ulong id => (long)id,
        _ => null,
    };
}
