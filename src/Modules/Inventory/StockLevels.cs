namespace LiveInsight.Inventory;

/// <param name="Key">Identifies the store and item.</param>
/// <param name="At">The event time of the level.</param>
internal sealed record StockRow(long Key, StockLevel Level, DateTimeOffset? At, bool IsDead);

/// <param name="IsComplete">False when it holds only the items that changed.</param>
internal sealed record StockReading(IReadOnlyList<StockRow> Items, string? Edition, long Revision, bool IsComplete);

/// <summary>Brings this process's book up to the store's latest revision whenever it is read.</summary>
internal sealed class StockLevels(IStore store, IReferenceData reference, StockSettings settings) : IStockLevels
{
    // An order that is this much overdue is not coming, and must not hold back the next one.
    private const int DaysOverdue = 14;

    private readonly Lock gate = new();
    private (string Edition, StockBook Book, Dictionary<long, string> Names)? kept;

    public TimeSpan LeadTime => settings.LeadTime;

    public IReadOnlyList<StockLevel> Read(TimeBound? before = null, CancellationToken cancel = default) =>
        [.. Before(before, cancel).Select(row => row.Level)];

    public IReadOnlyList<StockRow> Before(TimeBound? end, CancellationToken cancel) =>
        end is null ? Current(cancel: cancel).Items : FromNewBook(null, end, cancel);

    /// <summary>From this process's book if it keeps one, and otherwise without reading the other stores.</summary>
    public IReadOnlyList<StockRow> InStores(long[] stores, TimeBound? end, CancellationToken cancel)
    {
        var snapshot = reference.Current;
        lock (gate)
        {
            if (end is null && kept is not null)
            {
                return store.Read(
                    reader => Current(reader, null, snapshot, item => stores.Contains(item.Store)).Items,
                    CancellationToken.None);
            }
        }

        return FromNewBook(stores, end, cancel);
    }

    /// <param name="since">
    /// An earlier reading; then only the items that changed are given, unless history was rewritten.
    /// </param>
    public StockReading Current(StockReading? since = null, CancellationToken cancel = default)
    {
        var snapshot = reference.Current;

        // The snapshot is taken inside the lock, so the book never meets one older than itself.
        lock (gate)
        {
            cancel.ThrowIfCancellationRequested();

            // Not cancelled midway: the next reader would have to start from the beginning of history.
            return store.Read(reader => Current(reader, since, snapshot, _ => true), CancellationToken.None);
        }
    }

    private static long MergesOf(ReferenceSnapshot snapshot) =>
        snapshot.SameAs.Aggregate(0L, (hash, merge) => hash ^ KeyHash.Combine(merge.Key, merge.Value.Key));

    private List<StockRow> FromNewBook(long[]? stores, TimeBound? end, CancellationToken cancel)
    {
        var snapshot = reference.Current;
        return store.Read(
            reader =>
            {
                var book = new StockBook(settings, snapshot, end, stores);
                if (StockObserver.EditionOf(reader) is not null)
                {
                    book.CatchUp(reader);
                }

                return Describe(reader, book, [.. book.Items], [], snapshot);
            },
            cancel);
    }

    private StockReading Current(
        IStoreReader reader, StockReading? since, ReferenceSnapshot snapshot, Func<StockItem, bool> isWanted)
    {
        if (StockObserver.EditionOf(reader) is not { } edition)
        {
            return new StockReading([], null, reader.Revision, IsComplete: true);
        }

        // A book holds the names as they were merged when it was opened.
        edition += snapshot.SameAs.Count == 0 ? "" : FormattableString.Invariant($" {MergesOf(snapshot)}");
        var (_, book, names) = kept is { } same && same.Edition == edition
            ? same
            : (edition, new StockBook(settings, snapshot), []);

        // A book whose catch-up fails half-way must not be used again.
        kept = null;
        if (!book.CatchUp(reader))
        {
            (book = new StockBook(settings, snapshot)).CatchUp(reader);
        }

        kept = (edition, book, names);

        var isComplete = since?.Edition != edition;
        var items = book.Items.Where(item => (isComplete || item.Revision > since!.Revision) && isWanted(item))
            .ToList();
        return new StockReading(Describe(reader, book, items, names, snapshot), edition, book.Revision, isComplete);
    }

    private List<StockRow> Describe(
        IStoreReader reader, StockBook book, List<StockItem> items, Dictionary<long, string> names,
        ReferenceSnapshot snapshot)
    {
        var keys = items.SelectMany(item =>
            new[] { item.Store, item.Sku, item.Product, item.Sourcing.Supplier, item.Sourcing.Currency });
        foreach (var (key, text) in reader.NamesOf(keys.Where(key => !names.ContainsKey(key))))
        {
            names[key] = text;
        }

        // A new name that no sale has yet is only in the reference data.
        foreach (var (_, key, text) in snapshot.SameAs.Values.Where(name => name.Key != NameKey.Unknown))
        {
            names.TryAdd(key, text);
        }

        var catalogue = new SupplyCatalogue(snapshot, settings);
        return items.ConvertAll(item =>
        {
            var (sold, terms) = (item.SoldRecently(book.Today), catalogue.TermsOf(item, names));
            var isOrderAlive = book.Today - (item.OrderedAt / EventTime.MicrosPerDay) <= terms.LeadDays + DaysOverdue;
            var level = new StockLevel(
                names.GetValueOrDefault(item.Store),
                names.GetValueOrDefault(item.Sku),
                names.GetValueOrDefault(item.Product)
                    ?? snapshot.Products.GetValueOrDefault(
                        item.Sku)?.FirstOrDefault(value => value.Column == SaleLine.Product).Text,
                item.IsCounted ? Exact.ToDecimal((decimal)item.OnHand) : null,
                item.ReorderLevel is { } own ? Exact.ToDecimal(own) : settings.ReorderLevel,
                sold / book.DaysOfSales)
            {
                Terms = terms,
                Sold = sold,
                OnOrder = isOrderAlive ? Exact.ToDecimal(item.OnOrder) : 0,
                HasOwnLevel = item.ReorderLevel is not null,
            };
            return new StockRow(
                KeyHash.Combine(item.Store, item.Key), level, item.IsCounted
                    ? EventTime.At(item.LevelAt)
                    : null, book.IsDead(item));
        });
    }
}
