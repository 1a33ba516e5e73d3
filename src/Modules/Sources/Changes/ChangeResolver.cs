using System.Data.Common;

namespace LiveInsight.Sources;

/// <summary>Turns changes into versions and voids.</summary>
internal sealed class ChangeResolver(
    IColumnMeanings meanings, IStreamDecoders decoders, SourceSettings settings, TimeProvider time)
{
    private readonly ChangeMappers mappers = new(decoders);

    /// <summary>A failure of any kind costs only the record that caused it, which halving the batch finds.</summary>
    public int Resolve(ChangeBatch batch, IStoreWriter store, Parcel into)
    {
        var now = EventTime.Micros(time.GetUtcNow());
        var work = new Resolution(
            new SourceTables(store), new SourceRows(store), new Statements(store, into, now), mappers, now)
        {
            Columns = new SourceColumns(meanings),
            PurgeAge = settings.Changes.PurgeAge,
        };
        int duplicates;
        try
        {
            duplicates = ApplyRows(batch.Rows, work) + ApplyOrders(batch.Orders, work);
        }
        catch (Exception error) when (error is not (DbException or RefusalException or OutOfMemoryException))
        {
            if (batch.Count > 1)
            {
                return batch.Halves().Sum(half => Resolve(half, store, into));
            }

            var place = batch.Rows is [var change] ? change.Place : batch.Orders[0].Place;
            into.Rejects.Add(new Reject(
                into.DescribePosition(place.Position),
                $"It could not be read ({error.GetType().Name}). Check its values."));
            return 0;
        }

        work.Rows.Save();
        work.Tables.Save(store);
        work.Statements.Save();
        store.Announce(SourceRows.Topic);
        return duplicates;
    }

    private static int ApplyOrders(List<ShopMessage> messages, Resolution work)
    {
        work.Rows.Load(messages.Select(order => order.Message.KeyIn(order.Shop)));
        var restater = new OrderRestater(work);
        return messages.Count(order => !restater.Apply(order.Shop, order.Message, order.Place));
    }

    private static int ApplyRows(List<RowChange> changes, Resolution work)
    {
        work.Rows.Load(changes.Select(change => change.RowKey));
        var applier = new RowApplier(work);
        applier.Describe(changes);
        var duplicates = changes.Count(change => !applier.Apply(change));

        var isJoined = applier.Touched.ToLookup(one => work.Tables.IsJoined(work.Tables[one.Row.Table]));
        var single = new RowRestater(work);
        new JoinRestater(work, single, new OrderJoiner(work)).Restate(isJoined[true]);
        single.Restate(isJoined[false]);
        return duplicates;
    }
}

/// <summary>What the steps of resolving one batch share. Nothing is written until all of them have ended.</summary>
/// <param name="Now">Microseconds since 1970.</param>
internal sealed record Resolution(
    SourceTables Tables, SourceRows Rows, Statements Statements, ChangeMappers Mappers, long Now)
{
    public required SourceColumns Columns { get; init; }

    public required TimeSpan PurgeAge { get; init; }
}
