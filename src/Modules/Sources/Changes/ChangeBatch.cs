namespace LiveInsight.Sources;

/// <summary>The changes that one submission carries.</summary>
internal sealed class ChangeBatch(ChangeResolver resolver) : IDeferredRecords
{
    public List<RowChange> Rows { get; } = [];

    public List<ShopMessage> Orders { get; } = [];

    public int Count => Rows.Count + Orders.Count;

    public int Resolve(IStoreWriter store, Parcel into) => resolver.Resolve(this, store, into);

    public ChangeBatch[] Halves()
    {
        var (first, second) = (new ChangeBatch(resolver), new ChangeBatch(resolver));
        var (rows, orders) = (Rows.Count / 2, (Orders.Count + 1) / 2);
        first.Rows.AddRange(Rows[..rows]);
        first.Orders.AddRange(Orders[..orders]);
        second.Rows.AddRange(Rows[rows..]);
        second.Orders.AddRange(Orders[orders..]);
        return [first, second];
    }
}

internal sealed record ShopMessage(TableRef Shop, OrderMessage Message, MessagePlace Place);
