namespace LiveInsight.Tests.Stock;

/// <summary>A sale line when it has <see cref="Sold"/>, else a stock movement.</summary>
internal sealed record StockEvent(DateTimeOffset Time, string? Store, string? Sku, string? Product = null)
{
    public decimal? Sold { get; init; }

    public decimal? OnHand { get; init; }

    public decimal? Received { get; init; }

    public decimal? ReorderLevel { get; init; }

    public static Submission Submission(Delivery delivery, IEnumerable<StockEvent> events)
    {
        var parcel = new Parcel();
        foreach (var item in events)
        {
            var batch = parcel.For(item.Sold is null ? StockMovement.Schema : SaleLine.Schema);
            var row = batch.AddRows();
            batch.SetInstant(row, item.Time);
            batch.SetName(batch.Schema.Find("store")!, row, item.Store);
            batch.SetName(batch.Schema.Find("sku")!, row, item.Sku);
            batch.SetName(batch.Schema.Find("product")!, row, item.Product);
            (string Field, decimal? Value)[] numbers =
                [("quantity", item.Sold), ("amount", item.Sold), ("on_hand", item.OnHand), ("received", item.Received),
                    ("reorder_level", item.ReorderLevel)];
            foreach (var (field, value) in numbers.Where(number => number.Value is not null))
            {
                batch[batch.Schema.Find(field)!, row] = Exact.From(value!.Value);
            }
        }

        return new Submission(delivery, parcel);
    }

    public static Submission Submission(params IEnumerable<StockEvent> events) =>
        Submission(new Delivery("test", "stock"), events);
}
