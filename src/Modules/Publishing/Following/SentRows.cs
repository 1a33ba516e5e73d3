using static System.FormattableString;

namespace LiveInsight.Publishing;

/// <summary>The key and a hash of each row that a target holds of one view.</summary>
internal sealed class SentRows(PublishedView view, IStore store, Cursors cursors)
{
    // In place of a hash: the target may or may not hold the row.
    private const long InDoubt = 0;

    // Keeps each transaction short, because the pipeline waits for it.
    private const int RowsAtOnce = 10_000;

    private static readonly ColumnList List = new();
    private static readonly Column Outlet = List.Whole("outlet");
    private static readonly Column Position = List.Whole("window_position");
    private static readonly Column Id = List.Whole("row_id");
    private static readonly Column Content = List.Whole("content");
    private static readonly Column Key = List.Text("row_key");
    private static readonly TableSchema Table = new("published_rows", List.All);

    private readonly long outlet = KeyHash.Of($"{cursors.Target}/{view.Name}");

    public void DoubtAll() =>
        cursors.Write(
            writer => writer.Execute($"UPDATE {Table.Table} SET {Content} = $1 WHERE {Outlet} = $2", InDoubt, outlet));

    /// <summary>Sends how the page differs from what the target holds in its range.</summary>
    public async Task UpdateAsync(ViewPage page, Func<RowChanges, Task> send, CancellationToken cancel)
    {
        foreach (var rows in store.Read(reader => Differences(reader, page), cancel).Chunk(RowsAtOnce))
        {
            // Noted before they are sent, so that after a crash the target holds no row that we know nothing of.
            cursors.Write(writer => Replace(writer, rows, rows, _ => InDoubt));
            await send(new RowChanges(page.Table.Columns, rows));
            cursors.Write(writer => Replace(writer, rows, rows.Where(row => row.Cells is not null), ContentOf));
        }
    }

    private static long ContentOf(KeyedRow row) =>
        row.Cells!.Aggregate(1L, (hash, cell) => KeyHash.Combine(hash, KeyHash.Of(ResultFormats.Text(cell))));

    private long IdOf(KeyedRow row) => KeyHash.Of(row.Key, outlet);

    private List<KeyedRow> Differences(IStoreReader reader, ViewPage page)
    {
        var range = Invariant(
            $"{Position} >= {page.Range.From ?? -long.MaxValue} AND {Position} < {page.Range.To ?? long.MaxValue}");
        var stored = reader.Load(Table, Invariant($"{Outlet} = {outlet} AND {range}"), [Id, Content]);
        var unseen = Enumerable.Range(0, stored.Count)
            .ToDictionary(row => stored[Id, row], row => stored[Content, row]);
        var changed = view.Identify(page.Table)
            .DistinctBy(row => row.Key)
            .Where(row => !unseen.Remove(IdOf(row), out var content) || content != ContentOf(row))
            .ToList();
        if (unseen.Count > 0)
        {
            var gone = reader.Load(Table, reader.IsIn(Id, [.. unseen.Keys]), [Position, Key]);
            changed.AddRange(
                Enumerable.Range(0, gone.Count)
                    .Select(row => new KeyedRow(gone.GetText(Key, row)!, gone[Position, row], null)));
        }

        return changed;
    }

    private void Replace(
        IStoreWriter writer, KeyedRow[] old, IEnumerable<KeyedRow> kept, Func<KeyedRow, long> contentOf)
    {
        var entries = new ColumnBatch(Table, old.Length);
        foreach (var row in kept)
        {
            var entry = entries.AddRows();
            (entries[Outlet, entry], entries[Position, entry]) = (outlet, row.Position);
            (entries[Id, entry], entries[Content, entry]) = (IdOf(row), contentOf(row));
            entries.Texts(Key)[entry] = row.Key;
        }

        writer.Execute($"DELETE FROM {Table.Table} WHERE {writer.IsIn(Id, [.. old.Select(IdOf)])}");
        writer.Append(entries);
    }
}
