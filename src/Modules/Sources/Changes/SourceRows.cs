using System.Text.Json;

namespace LiveInsight.Sources;

/// <summary>
/// The rows of <c>source_rows</c> that one transaction works on. What was changed is written back at the end.
/// </summary>
internal sealed class SourceRows(IStoreWriter store)
{
    public const string Topic = "source rows";

    public static readonly Migration Migration = new("""
        CREATE TABLE source_tables (table_key BIGINT, content TEXT);
        CREATE TABLE source_rows (
            table_key BIGINT, row_key BIGINT, id_key BIGINT, reference_key BIGINT, content_key BIGINT,
            state BIGINT, is_waiting BIGINT, first_seen BIGINT, sold_at BIGINT, changed_at BIGINT,
            log_position TEXT, cells TEXT, stated TEXT)
        """)
    {
        Indexes =
        [
            "source_rows (row_key)", "source_rows (id_key)", "source_rows (reference_key)",
            "source_rows (table_key) WHERE is_waiting = 1",
        ],
    };

    private static readonly ColumnList List = new();
    private static readonly Column Table = List.Whole("table_key");
    private static readonly Column Key = List.Whole("row_key");
    private static readonly Column IdKey = List.Whole("id_key");
    private static readonly Column ReferenceKey = List.Whole("reference_key");
    private static readonly Column ContentKey = List.Whole("content_key");
    private static readonly Column State = List.Whole("state");
    private static readonly Column IsWaiting = List.Whole("is_waiting");
    private static readonly Column FirstSeen = List.Whole("first_seen");
    private static readonly Column SoldAt = List.Whole("sold_at");
    private static readonly Column ChangedAt = List.Whole("changed_at");
    private static readonly Column Position = List.Text("log_position");
    private static readonly Column Cells = List.Text("cells");
    private static readonly Column Stated = List.Text("stated");
    private static readonly TableSchema Schema = new("source_rows", List.All);

    private readonly Dictionary<long, SourceRow> rows = [];
    private readonly Dictionary<long, SourceRow> asLoaded = [];

    public IEnumerable<SourceRow> All => rows.Values;

    /// <summary>The keys of a table's rows that its source should still have.</summary>
    public static HashSet<long> LiveKeys(IStoreReader store, long table, long seenBefore = long.MaxValue)
    {
        var condition = FormattableString.Invariant($"table_key = {table} AND state = 0 AND first_seen < {seenBefore}");
        return [.. store.Load(Schema, condition, [Key]).Values(Key)];
    }

    public static Dictionary<long, long> WaitingByTable(IStoreReader store) => store
        .Query(
            "SELECT table_key, count(*) FROM source_rows WHERE is_waiting = 1 GROUP BY 1",
            row => (row.Whole(0), row.Whole(1)))
        .ToDictionary();

    public SourceRow? Find(long key) => rows.GetValueOrDefault(key);

    public SourceRow Add(SourceRow row) => rows[row.Key] = row;

    public void Load(IEnumerable<long> keys) => Load(Key, keys);

    public void LoadByIds(IEnumerable<long> ids) => Load(IdKey, ids);

    public void LoadByReferences(IEnumerable<long> references) => Load(ReferenceKey, references);

    /// <summary>Writes the rows that differ from what was loaded.</summary>
    public void Save()
    {
        var changed = rows.Values.Where(row => row != asLoaded.GetValueOrDefault(row.Key)).ToList();
        long[] replaced = [.. changed.Select(row => row.Key).Where(asLoaded.ContainsKey)];
        if (replaced.Length > 0)
        {
            store.Execute($"DELETE FROM source_rows WHERE {store.IsIn(Key, replaced)}");
        }

        var batch = new ColumnBatch(Schema, Math.Max(1, changed.Count));
        changed.ForEach(row => Write(row, batch, batch.AddRows()));
        store.Append(batch);
        batch.Release();
    }

    private static void Write(SourceRow row, ColumnBatch batch, int at)
    {
        (batch[Table, at], batch[Key, at], batch[ContentKey, at]) = (row.Table, row.Key, row.ContentKey);
        (batch[IdKey, at], batch[ReferenceKey, at]) = (row.IdKey, row.ReferenceKey);
        (batch[State, at], batch[IsWaiting, at]) = ((long)row.State, row.IsWaiting ? 1 : 0);
        (batch[FirstSeen, at], batch[SoldAt, at], batch[ChangedAt, at]) = (row.FirstSeen, row.SoldAt, row.Order.Time);
        batch.Texts(Position)[at] = row.Order.Position;
        batch.Texts(Cells)[at] = row.Cells.ToJson();
        batch.Texts(Stated)[at] = JsonSerializer.Serialize(row.Stated, RowPlacement.Json);
    }

    private static SourceRow Read(ColumnBatch batch, int at) => new(batch[Table, at], batch[Key, at])
    {
        IdKey = batch[IdKey, at],
        ReferenceKey = batch[ReferenceKey, at],
        ContentKey = batch[ContentKey, at],
        State = (RowState)batch[State, at],
        IsWaiting = batch[IsWaiting, at] == 1,
        FirstSeen = batch[FirstSeen, at],
        SoldAt = batch[SoldAt, at],
        Order = new ChangeOrder(batch[ChangedAt, at], batch.GetText(Position, at) ?? ""),
        Cells = RowCells.Parse(batch.GetText(Cells, at)!),
        Stated = JsonSerializer.Deserialize<RowPlacement[]>(batch.GetText(Stated, at)!, RowPlacement.Json)!,
    };

    private void Load(Column column, IEnumerable<long> values)
    {
        long[] wanted = [.. values.Where(value => value != 0).Distinct()];
        if (wanted.Length == 0)
        {
            return;
        }

        var batch = store.Load(Schema, store.IsIn(column, wanted));
        foreach (var at in Enumerable.Range(0, batch.Count).Where(at => !rows.ContainsKey(batch[Key, at])))
        {
            var row = Add(Read(batch, at));
            asLoaded[row.Key] = row with { };
        }

        batch.Release();
    }
}
