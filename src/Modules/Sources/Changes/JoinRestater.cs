namespace LiveInsight.Sources;

/// <summary>States an order again, as a whole version, when its row or one of its lines has changed.</summary>
internal sealed class JoinRestater(Resolution work, RowRestater single, OrderJoiner joiner)
{
    private readonly Dictionary<(long Orders, long Lines), ChangeMapper> mappers = [];

    public void Restate(IEnumerable<TouchedRow> touched)
    {
        var isChild = touched.ToLookup(one => work.Tables.ParentOf(work.Tables[one.Row.Table]) is not null);
        long[] references = [.. isChild[true].SelectMany(child => child.References)];
        work.Rows.LoadByIds(references);
        work.Rows.LoadByReferences(
            references.Concat(isChild[false].SelectMany(order => new[] { order.Row.IdKey, order.Row.ReferenceKey })));
        var byId = work.Rows.All.ToLookup(row => (row.Table, row.IdKey));
        var byReference = work.Rows.All.ToLookup(row => (row.Table, row.ReferenceKey));

        var orders = isChild[false].ToDictionary(order => order.Row.Key, order => order.Change.Place);
        foreach (var (row, change, links) in isChild[true])
        {
            var table = work.Tables[row.Table];
            var parent = work.Tables.ParentOf(table)!;
            var index = OrderJoiner.IsByNumber(parent, table) ? byReference : byId;
            foreach (var order in links.Where(link => link != 0).SelectMany(link => index[(parent.Key, link)]))
            {
                orders[order.Key] = change.Place;
            }

            // Until its order claims it below.
            work.Statements.TakeBack(row, change.Place);
            row.IsWaiting = row.State == RowState.Live && table.Shape!.HasItems;
        }

        foreach (var (key, place) in orders)
        {
            var order = work.Rows.Find(key)!;
            Restate(order, [.. ChildrenOf(order, byReference)], place);
        }
    }

    private IEnumerable<SourceRow> ChildrenOf(SourceRow order, ILookup<(long Table, long Reference), SourceRow> rows)
    {
        var orders = work.Tables[order.Table];
        return
            from table in work.Tables.All
            where work.Tables.ParentOf(table)?.Key == orders.Key
            let link = OrderJoiner.IsByNumber(orders, table) ? order.ReferenceKey : order.IdKey
            where link != 0
            from child in rows[(table.Key, link)]
            where OrderJoiner.SharesKey(order, orders, child)
            select child;
    }

    private void Restate(SourceRow order, List<SourceRow> children, MessagePlace place)
    {
        // They may have been counted alone, before any order was seen.
        foreach (var child in children)
        {
            work.Statements.TakeBack(child, place);
            child.IsWaiting = false;
        }

        var table = work.Tables[order.Table];
        var lines = children.FindAll(child => work.Tables[child.Table].Shape!.HasItems && joiner.Counts(child));
        if (!work.Tables.HasLines(table))
        {
            single.Restate(order, order.Cells, place);
        }
        else if (order.State == RowState.Deleted || lines.Count == 0 || VoidMarks.AreSet(order.Cells, table))
        {
            work.Statements.TakeBack(order, place);
        }
        else
        {
            var (record, options) = joiner.Join(order, table, lines);
            var pair = (table.Key, lines[0].Table);
            var mapper = mappers.GetValueOrDefault(pair) ?? (mappers[pair] = work.Mappers.For(table.Id, options()));
            single.State(order, mapper.Map(record, place), lineId: null, place);
            lines.ForEach(line => (line.SoldAt, work.Tables[line.Table].NewestSale) = (order.SoldAt, table.NewestSale));
        }
    }
}
