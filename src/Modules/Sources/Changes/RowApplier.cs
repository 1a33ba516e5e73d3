namespace LiveInsight.Sources;

/// <summary>A row that a batch has changed.</summary>
/// <param name="Change">The last change to it.</param>
/// <param name="References">Every order that it has belonged to meanwhile.</param>
internal sealed record TouchedRow(SourceRow Row, RowChange Change, IReadOnlyList<long> References);

/// <summary>Brings the remembered rows up to date, one change at a time.</summary>
internal sealed class RowApplier(Resolution work)
{
    private readonly OrderedDictionary<long, TouchedRow> touched = [];

    public IReadOnlyCollection<TouchedRow> Touched => touched.Values;

    /// <summary>Notes the tables of these changes, by the latest row of each.</summary>
    public void Describe(IEnumerable<RowChange> changes)
    {
        foreach (var same in changes.GroupBy(change => change.Table.Key))
        {
            var last = same.LastOrDefault(change => change.Row is not null) ?? same.Last();
            var table = work.Tables.Add(last.Table);
            if (last.Row is var (cells, key))
            {
                // Stored rows are keyed by the reference, so it stays while its column does. A null hides a time.
                var old = table.Shape;
                var shape = TableShape.Of(last.Table, cells, key, column => work.Columns.FieldOf(table, column));
                var reference = old?.Reference is { } column && cells.ContainsKey(column) ? column : shape.Reference;
                table.Shape = shape with { Reference = reference, HasTime = shape.HasTime || old?.HasTime == true };
            }
        }
    }

    /// <summary>False for a duplicate.</summary>
    public bool Apply(RowChange change)
    {
        var table = work.Tables[change.Table.Key];
        var row = work.Rows.Find(change.RowKey);
        if (row is not null && change.Order.IsBehind(row.Order))
        {
            return false;
        }

        var isNews = change.Row is var (cells, _) ? Put(change, table, row, cells) : Delete(change, table, row);
        if (change.Order != ChangeOrder.Unknown)
        {
            work.Rows.Find(change.RowKey)!.Order = change.Order;
        }

        return isNews;
    }

    private static long LinkKey(SourceTable table, string? value) =>
        string.IsNullOrEmpty(value) ? 0 : KeyHash.Of(value, KeyHash.Of(table.Database));

    private long TimeOf(RowChange change) => change.Order.Time != 0 ? change.Order.Time : work.Now;

    private bool Delete(RowChange change, SourceTable table, SourceRow? row)
    {
        if (row is null)
        {
            // Its insert may still come.
            work.Rows.Add(new SourceRow(table.Key, change.RowKey) { State = RowState.Deleted });
            return true;
        }

        if (row.State != RowState.Live)
        {
            return false;
        }

        switch (change.Kind)
        {
            case ChangeKind.MoveAway: row.State = RowState.Deleted; break;
            case ChangeKind.Purge: table.Purge(row); break;
            default: table.Delete(row, TimeOf(change), work.Now, work.PurgeAge); break;
        }

        if (row.State == RowState.Deleted)
        {
            Touch(row, change, row.ReferenceKey);
        }

        return true;
    }

    private bool Put(RowChange change, SourceTable table, SourceRow? row, RowCells cells)
    {
        foreach (var column in change.Unchanged)
        {
            cells[column] = row?.Cells.GetValueOrDefault(column);
        }

        var content = KeyHash.Of(cells.ToJson());
        var isSame = row is { State: not RowState.Deleted } && row.ContentKey == content;
        if (row is { State: not RowState.Live } && change.Order.Position.Length > 0 && change.Order == row.Order
            && row.ContentKey == content)
        {
            // Its delete told no position, so this is the change before it, sent again.
            return false;
        }

        if (!isSame && row is not null
            && (row.State == RowState.Purged || (row.State == RowState.Live && IsKeyReused(change, row))))
        {
            row = Retire(row, change);
        }

        row ??= work.Rows.Add(new SourceRow(table.Key, change.RowKey));
        var formerReference = row.ReferenceKey;
        (row.State, row.ContentKey, row.Cells) = (RowState.Live, content, work.Columns.Storable(table, cells));
        row.FirstSeen = row.FirstSeen != 0 ? row.FirstSeen : TimeOf(change);
        row.IdKey = table.Shape!.HasItems ? 0 : LinkKey(table, table.Shape.IdOf(cells));
        row.ReferenceKey = LinkKey(table, table.Shape.Reference is { } reference ? cells.Text(reference) : null);

        // A duplicate is stated again too, so that reading a topic anew applies a mended mapping.
        Touch(row, change, formerReference);
        return !isSame;
    }

    /// <summary>After a TRUNCATE, which is not sent by default, ids start again.</summary>
    private static bool IsKeyReused(RowChange change, SourceRow row) =>
        change.Kind == ChangeKind.Insert && row.Order.IsBehind(change.Order);

    /// <summary>
    /// Sets a row aside under another key, with the lines that it had, so that its sale stays. Gives a new row for its
    /// key.
    /// </summary>
    private SourceRow Retire(SourceRow row, RowChange change)
    {
        var since = TimeOf(change);
        long Aside(long key) => key == 0 ? 0 : KeyHash.Combine(KeyHash.Combine(key, row.ContentKey), since);

        var retired = work.Rows.Add(row with { Key = Aside(row.Key), State = RowState.Purged });
        if (work.Tables.HasLines(work.Tables[row.Table]))
        {
            long[] links = [row.IdKey, row.ReferenceKey];
            work.Rows.LoadByReferences(links);
            var children = work.Rows.All.Where(other => other.ReferenceKey != 0 && links.Contains(other.ReferenceKey)
                && work.Tables.ParentOf(work.Tables[other.Table])?.Key == row.Table);
            foreach (var line in children.Where(
                line => line.State == RowState.Purged || (change.Order.Time != 0 && line.FirstSeen < since)))
            {
                (line.ReferenceKey, line.State) =
                    (Aside(line.ReferenceKey), line.State == RowState.Live ? RowState.Purged : line.State);
            }

            // New lines that came before their order were counted in this one.
            (retired.IdKey, retired.ReferenceKey) = (Aside(row.IdKey), Aside(row.ReferenceKey));
            Touch(retired, change, 0);
        }

        if (touched.Remove(row.Key, out var pending))
        {
            touched[retired.Key] = pending with { Row = retired };
        }

        return work.Rows.Add(new SourceRow(row.Table, row.Key));
    }

    private void Touch(SourceRow row, RowChange change, long formerReference) => touched[row.Key] =
        new TouchedRow(
            row, change, [.. touched.GetValueOrDefault(row.Key)?.References ?? [], formerReference, row.ReferenceKey]);
}
