namespace LiveInsight.Pipeline;

/// <summary>
/// Where a source stands. A batch can move hundreds, so they are read and written in bulk, by a hash of the name.
/// </summary>
internal static class PositionEntry
{
    private static readonly ColumnList List = new();
    private static readonly Column Key = List.Whole("source_key");
    private static readonly Column Source = List.Text("source");
    private static readonly Column Mark = List.Text("mark");
    private static readonly Column Delivery = List.Whole("delivery");
    private static readonly TableSchema Schema = new("positions", List.All);

    public static Dictionary<string, StoredPosition> Read(IStoreReader store, IEnumerable<string> sources)
    {
        var wanted = sources.Distinct().ToDictionary(source => KeyHash.Of(source));
        var rows = wanted.Count == 0
            ? new ColumnBatch(Schema)
            : store.Load(Schema, store.IsIn(Key, [.. wanted.Keys]), [Key, Mark, Delivery]);
        return Enumerable.Range(0, rows.Count)
            .ToDictionary(row => wanted[rows[Key, row]],
                row => new StoredPosition(rows.GetText(Mark, row)!, rows[Delivery, row]));
    }

    /// <param name="stored">The sources that have a row already.</param>
    public static void Write(
        IStoreWriter store, Dictionary<string, StoredPosition> positions, IEnumerable<string> stored)
    {
        if (stored.Where(positions.ContainsKey).Select(source => KeyHash.Of(source))
            .ToArray() is { Length: > 0 } replaced)
        {
            store.Execute($"DELETE FROM positions WHERE {store.IsIn(Key, replaced)}");
        }

        var rows = new ColumnBatch(Schema, positions.Count);
        foreach (var (source, position) in positions)
        {
            var row = rows.AddRows();
            (rows[Key, row], rows[Delivery, row]) = (KeyHash.Of(source), position.Delivery);
            (rows.Texts(Source)[row], rows.Texts(Mark)[row]) = (source, position.Position);
        }

        store.Append(rows);
    }
}
