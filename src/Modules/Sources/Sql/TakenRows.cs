namespace LiveInsight.Sources;

/// <summary>
/// The keys of rows that were taken and may be met again. They are stored in the commit that stores the rows.
/// </summary>
internal static class TakenRows
{
    public static readonly Migrations Migrations =
        new("sources", new Migration("CREATE TABLE polled_rows (stretch BIGINT, row_key BIGINT)")
        {
            Indexes = ["polled_rows (stretch)"],
        }, SourceRows.Migration);

    private static readonly ColumnList List = new();
    private static readonly Column PendingRange = List.Whole("stretch");
    private static readonly Column Key = List.Whole("row_key");
    private static readonly TableSchema Schema = new("polled_rows", List.All);

    public static HashSet<long> Load(IStore store, long stretch) =>
        [.. store.Read(reader => reader.Load(Schema, reader.IsIn(PendingRange, [stretch]), [Key])).Values(Key)];

    public static void Add(IStoreWriter store, long stretch, long[] keys)
    {
        var rows = new ColumnBatch(Schema, keys.Length);
        rows.AddRows(keys.Length);
        rows.Values(PendingRange).Fill(stretch);
        keys.CopyTo(rows.Values(Key));
        store.Append(rows);
    }

    public static void Forget(IStoreWriter store, long stretch, long[] keys) =>
        store.Execute($"DELETE FROM {Schema.Table} WHERE stretch = $1 AND {store.IsIn(Key, keys)}", stretch);

    public static void Forget(IStoreWriter store, long[] stretches) =>
        store.Execute($"DELETE FROM {Schema.Table} WHERE {store.IsIn(PendingRange, stretches)}");
}
