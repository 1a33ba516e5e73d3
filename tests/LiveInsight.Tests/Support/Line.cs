namespace LiveInsight.Tests.Support;

/// <summary>A sale line for tests that go straight to the pipeline.</summary>
internal sealed record Line(DateTimeOffset Time, decimal Amount)
{
    public string? Transaction { get; init; }

    public string? Store { get; init; }

    public string? Product { get; init; }

    public string? Category { get; init; }

    public string? Payment { get; init; }

    public string? Country { get; init; }

    public string? Currency { get; init; }

    public decimal Quantity { get; init; } = 1;

    public static Submission Submission(Delivery delivery, IEnumerable<Line> lines)
    {
        var parcel = new Parcel();
        var batch = parcel.For(SaleLine.Schema);
        foreach (var line in lines)
        {
            var row = batch.AddRows();
            batch.SetInstant(row, line.Time);
            batch[EventColumns.Position, row] = row + 1;
            batch[SaleLine.Amount, row] = Exact.From(line.Amount);
            batch[SaleLine.Quantity, row] = Exact.From(line.Quantity);
            batch.SetName(SaleLine.Transaction, row, line.Transaction);
            batch.SetName(SaleLine.Store, row, line.Store);
            batch.SetName(SaleLine.Product, row, line.Product);
            batch.SetName(SaleLine.Category, row, line.Category);
            batch.SetName(SaleLine.Payment, row, line.Payment);
            batch.SetName(SaleLine.Country, row, line.Country);
            batch.SetName(SaleLine.Currency, row, line.Currency);
        }

        return new Submission(delivery, parcel) { IsStreamed = true };
    }

    public static Submission Submission(params IEnumerable<Line> lines) =>
        Submission(new Delivery("test", "lines"), lines);
}
