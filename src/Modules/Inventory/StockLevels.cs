namespace LiveInsight.Inventory;

/// <param name="Key">Identifies the store and item.</param>
/// <param name="Sold">Units in the recent days.</param>
/// <param name="At">The event time of the level.</param>
internal sealed record StockRow(long Key, StockLevel Level, decimal Sold, DateTimeOffset? At)
{
    public const string Sufficient = "sufficient";
    public const string Reorder = "reorder";
    public const string Out = "out";

    public string Status => Level.OnHand switch
    {
        null => "unknown",
        <= 0 => Out,
        var units => units <= Level.ReorderLevel ? Reorder : Sufficient,
    };
}

/// <param name="IsComplete">False when it holds only the items that changed.</param>
internal sealed record StockReading(IReadOnlyList<StockRow> Items, string? Edition, long Revision, bool IsComplete);

/// <summary>Brings this process's book up to the store's latest revision whenever it is read.</summary>
internal sealed class StockLevels(IStore store, IReferenceData reference, StockSettings settings) : IStockLevels
{
    private readonly Lock gate = new();
    private (string Edition, StockBook Book, Dictionary<long, string> Names)? kept;

    public TimeSpan LeadTime => settings.LeadTime;

    public IReadOnlyList<StockLevel> Read(TimeBound? before = null, CancellationToken cancel = default) =>
        [.. Before(before, cancel).Select(row => row.Level)];

    public IReadOnlyList<StockRow> Before(TimeBound? end, CancellationToken cancel)
    {
        if (end is null)
        {
            return Current(cancel: cancel).Items;
        }

        var snapshot = reference.Current;
        return store.Read(
            reader =>
            {
                var book = new StockBook(settings.RecentDays, end);
                if (StockObserver.EditionOf(reader) is not null)
                {
                    book.CatchUp(reader);
                }

                return Describe(reader, book, [.. book.Items], [], snapshot);
            },
            cancel);
    }

    /// <param name="since">An earlier reading; then only the items that changed are given, unless history was rewritten.</param>
    public StockReading Current(StockReading? since = null, CancellationToken cancel = default)
    {
        var snapshot = reference.Current;

        // The snapshot is taken inside the lock, so the book never meets one older than itself.
        lock (gate)
        {
            cancel.ThrowIfCancellationRequested();

            // Not cancelled midway: the next reader would have to start from the beginning of history.
            return store.Read(reader => Current(reader, since, snapshot), CancellationToken.None);
        }
    }

    private StockReading Current(IStoreReader reader, StockReading? since, ReferenceSnapshot snapshot)
    {
        if (StockObserver.EditionOf(reader) is not { } edition)
        {
            return new StockReading([], null, reader.Revision, IsComplete: true);
        }

        var (_, book, names) = kept is { } same && same.Edition == edition ? same : (edition, new StockBook(settings.RecentDays), []);

        // A book whose catch-up fails half-way must not be used again.
        kept = null;
        book.CatchUp(reader);
        kept = (edition, book, names);

        var isComplete = since?.Edition != edition;
        var items = book.Items.Where(item => isComplete || item.Revision > since!.Revision).ToList();
        return new StockReading(Describe(reader, book, items, names, snapshot), edition, book.Revision, isComplete);
    }

    private List<StockRow> Describe(
        IStoreReader reader, StockBook book, List<StockItem> items, Dictionary<long, string> names, ReferenceSnapshot snapshot)
    {
        foreach (var (key, text) in reader.NamesOf(
            items.SelectMany(item => new[] { item.Store, item.Sku, item.Product }).Where(key => !names.ContainsKey(key))))
        {
            names[key] = text;
        }

        return items.ConvertAll(item =>
        {
            var sold = item.SoldRecently(book.Today);
            var level = new StockLevel(
                names.GetValueOrDefault(item.Store),
                names.GetValueOrDefault(item.Sku),
                names.GetValueOrDefault(item.Product)
                    ?? snapshot.Products.GetValueOrDefault(item.Sku)?.FirstOrDefault(value => value.Column == SaleLine.Product).Text,
                item.IsCounted ? Exact.ToDecimal((decimal)item.OnHand) : null,
                item.ReorderLevel is { } own ? Exact.ToDecimal(own) : settings.ReorderLevel,
                sold / book.DaysOfSales);
            return new StockRow(KeyHash.Combine(item.Store, item.Key), level, sold, item.IsCounted ? EventTime.At(item.LevelAt) : null);
        });
    }
}
