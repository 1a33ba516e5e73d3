namespace LiveInsight.Sources;

/// <summary>States the sales of changed rows again, where each row is a sale or a line of its own.</summary>
internal sealed class RowRestater(Resolution work)
{
    private readonly Dictionary<long, ChangeMapper> mappers = [];

    public void Restate(IEnumerable<TouchedRow> touched)
    {
        var sharesSums = touched.ToLookup(one =>
            one.Row.ReferenceKey != 0 && work.Tables[one.Row.Table].Shape is { HasItems: true, HasOrderSums: true });
        foreach (var (row, change, _) in sharesSums[false])
        {
            Restate(row, change.Row?.Cells ?? row.Cells, change.Place);
        }

        RestateWithSiblings([.. sharesSums[true]]);
    }

    /// <summary>True if the row was mapped.</summary>
    /// <param name="continuesOrder">An earlier line of its order was mapped just before.</param>
    public bool Restate(SourceRow row, RowCells cells, MessagePlace place, bool continuesOrder = false)
    {
        var table = work.Tables[row.Table];
        var shape = table.Shape!;
        var awaitsLines = shape is { HasItems: false, HasMoney: false } && TableNames.NamesOrders(table.Name);
        row.IsWaiting = row.State != RowState.Deleted
            && shape is { HasItems: true, HasTime: false, Reference: { } reference }
            && (TableNames.NamesLines(table.Name) || TableNames.IsIdLike(reference));
        if (row.State == RowState.Deleted || row.IsWaiting || awaitsLines || VoidMarks.AreSet(cells, table))
        {
            work.Statements.TakeBack(row, place);
            return false;
        }

        var mapper =
            mappers.GetValueOrDefault(table.Key) ?? (mappers[table.Key] = work.Mappers.For(table.Id, table.Options));
        State(
            row,
            mapper.Map(VoidMarks.Without(cells, table).ToRecord(), place, continuesOrder),
            shape.IdOf(cells),
            place);
        return true;
    }

    /// <summary>A record that cannot be read is rejected, and what its row stated before stays.</summary>
    /// <param name="lineId">Null where the record is a whole transaction.</param>
    public void State(SourceRow row, Parcel mapped, string? lineId, MessagePlace place)
    {
        if (mapped.Rejects is [var reject, ..])
        {
            work.Statements.Reject(place, reject.Reason, reject.Record);
            return;
        }

        foreach (var events in mapped.Batches.Where(events => events.Schema != SaleLine.Schema))
        {
            work.Statements.Add(events);
        }

        var (table, lines) = (work.Tables[row.Table], mapped.For(SaleLine.Schema));
        for (var at = 0; at < lines.Count; at++)
        {
            if (lines.GetText(SaleLine.Transaction, at) is null)
            {
                lines.SetName(SaleLine.Transaction, at, $"{table.Name} {table.Shape!.IdOf(row.Cells)}");
            }

            if (lineId is not null)
            {
                lines.SetName(SaleLine.LineId, at, lineId);
            }

            if (lines[EventColumns.Time, at] == Column.Missing)
            {
                lines[EventColumns.Time, at] = row.FirstSeen;
            }

            table.LacksTill = lines[SaleLine.Store, at] == NameKey.Unknown
                && lines[SaleLine.Till, at] == NameKey.Unknown;
            table.NoteSale(lines[EventColumns.Time, at], work.Now);
        }

        work.Statements.Replace(row, lines, areWhole: lineId is null, place);
    }

    /// <summary>
    /// The first line of an order takes the sums that all its lines repeat, so one change restates them all.
    /// </summary>
    private void RestateWithSiblings(List<TouchedRow> touched)
    {
        var places = new Dictionary<(long Table, long Reference), MessagePlace>();
        touched.ForEach(one => one.References.Where(reference => reference != 0).ToList()
            .ForEach(reference => places[(one.Row.Table, reference)] = one.Change.Place));
        work.Rows.LoadByReferences(places.Keys.Select(order => order.Reference));
        var siblings = work.Rows.All.ToLookup(row => (row.Table, row.ReferenceKey));
        foreach (var (order, place) in places)
        {
            var hasBegun = false;
            foreach (var row in siblings[order].OrderBy(row => (row.FirstSeen, row.Key)))
            {
                hasBegun |= Restate(row, row.Cells, place, hasBegun);
            }
        }
    }
}
