namespace LiveInsight.Sources;

/// <summary>Makes changes of a table's rows, and of the keys that it no longer has.</summary>
internal sealed class SqlChanges(
    TableRef source, SqlTable table, ChangeResolver resolver, IColumnMeanings meanings, IStore store,
    TimeProvider time)
{
    // Fewer rows than this may well be deleted one by one.
    private const int FewestInEmptiedTable = 10;

    private readonly string[] key = table.Key.Count > 0
        ? [.. table.Key.Select(column => table.Columns[column])]
        : throw new UsageException(
            "It follows changes, so it must know which row has changed. "
            + "Set 'key' to the columns that tell rows apart.");

    private ChangeBatch batch = new(resolver);
    private bool? awaitsLines;
    private long checkedAt = EventTime.Micros(time.GetUtcNow());

    /// <summary>Its rows are orders, which may hold no amount of their own.</summary>
    public bool AwaitsLines(object?[] row) => awaitsLines ??= TableNames.NamesOrders(source.Name)
        && !TableShape.Of(source, RowCells.Of(table.Columns, row), key, FieldOf).HasItems;

    public void Add(object?[] row, MessagePlace place)
    {
        var rowKey = source.KeyOf(RowCells.Of(key, table.Key.Select(column => row[column])));
        batch.Rows.Add(
            new RowChange(source, rowKey, ChangeKind.Upsert, place) { Row = (RowCells.Of(table.Columns, row), key) });
    }

    public ChangeBatch Flush()
    {
        var full = batch;
        batch = new ChangeBatch(resolver);
        return full;
    }

    /// <summary>Reads every key of the table. Call it only when all that was read is committed.</summary>
    public async Task<IEnumerable<ChangeBatch>> FindDeletesAsync(int mostAtOnce, CancellationToken cancel)
    {
        var missing = store.Read(reader => SourceRows.LiveKeys(reader, source.Key), cancel);
        var (since, now) = (checkedAt, EventTime.Micros(time.GetUtcNow()));
        await foreach (var values in table.ReadKeysAsync(cancel))
        {
            missing.Remove(source.KeyOf(RowCells.Of(key, values)));
        }

        // After a TRUNCATE, nothing is left of what the last check saw.
        var earlier = missing.Count < FewestInEmptiedTable
            ? []
            : store.Read(reader => SourceRows.LiveKeys(reader, source.Key, seenBefore: since), cancel);
        var kind = earlier.Count > 0 && earlier.IsSubsetOf(missing) ? ChangeKind.Purge : ChangeKind.Delete;
        checkedAt = now;
        return missing.Chunk(mostAtOnce).Select(keys =>
        {
            batch.Rows.AddRange(keys.Select(gone => new RowChange(source, gone, kind, default)));
            return Flush();
        });
    }

    private string? FieldOf(string column) => meanings.FieldOf(column, source.Options);
}
