namespace LiveInsight.Alerts;

/// <summary>The ways in which money leaves a till without goods being paid for.</summary>
internal enum Loss
{
    Returns,
    Discounts,
    Voids,
}

/// <summary>
/// What was taken, and lost in each way, by one seller in one day or slot. A void counts in that of its sale.
/// </summary>
/// <param name="Lost">By <see cref="Loss"/>.</param>
internal sealed record Takings(string? Seller, int Slot, double Sales, double[] Lost);

/// <summary>
/// One store's takings in one currency: by day for the weeks to learn from, and by slot for the recent days.
/// </summary>
internal sealed class Till(long store, string? currency)
{
    private readonly Dictionary<(Loss, string?), double> bars = [];

    public long Store { get; } = store;

    public string? Currency { get; } = currency;

    public List<Takings> Learnt { get; } = [];

    public List<Takings> Recent { get; } = [];

    /// <summary>Works out once what depends only on the weeks to learn from.</summary>
    public double Bar(Loss loss, string? seller, Func<double> learn) =>
        bars.TryGetValue((loss, seller), out var known) ? known : bars[(loss, seller)] = learn();
}

/// <summary>
/// Returns, discounts and voids by value, for every store and seller. It reads the sales as they now stand.
/// </summary>
internal sealed class LossBook(IQueries queries, IStore store, ISaleVersions versions, TradeCalendar calendar)
{
    private static readonly Window Slot = Window.Parse("15m");

    // Orders with these statuses do not count yet. Nobody has voided them.
    private static readonly HashSet<long> Unfinished =
    [
        .. ("pending pendingpayment paymentpending awaitingpayment unpaid notpaid draft checkoutdraft autodraft quote "
            + "quotation estimate proforma suspended parked saved incomplete").Split(' ')
            .Select(status => KeyHash.Of(status)),
    ];

    private readonly Dictionary<(long Store, string? Currency), Till> tills = [];
    private (long Revision, DateTimeOffset At)? read;

    /// <summary>The recent days are read again when sales have changed, and at most once a minute.</summary>
    public IReadOnlyCollection<Till> Tills(long revision, DateTimeOffset now)
    {
        if (read is null)
        {
            Add(Window.Day, 0, calendar.FirstRecentDay, till => till.Learnt);
        }

        if (read is not { } last || (last.Revision != revision && now - last.At >= TimeSpan.FromMinutes(1)))
        {
            foreach (var till in tills.Values)
            {
                till.Recent.Clear();
            }

            Add(Slot, calendar.FirstRecentDay, calendar.Days, till => till.Recent);
            read = (revision, now);
        }

        return tills.Values;
    }

    private void Add(Window window, int firstDay, int endDay, Func<Till, List<Takings>> list)
    {
        var table = queries.Run(new Query("sales")
        {
            By = ["store", "seller"],
            Window = window,
            Measures = ["revenue", "returned_value", "discount"],
            From = TimeBound.Local(EventTime.Date(calendar.FirstDay + firstDay)),
            To = TimeBound.Local(EventTime.Date(calendar.FirstDay + endDay)),
        });
        foreach (var row in table.Rows)
        {
            double Number(string column) => (double)((decimal?)table.Cell(row, column) ?? 0);

            var till = TillOf(
                NameKey.Of(SaleLine.Store, (string?)table.Cell(row, "store")), (string?)table.Cell(row, "currency"));
            list(till).Add(new Takings(
                (string?)table.Cell(row, "seller"),
                calendar.SlotOf(((DateTimeOffset)row[0]!).DateTime),
                Number("revenue") + Number("returned_value"),
                [Number("returned_value"), Number("discount"), 0]));
        }

        var voided = store.Read(reader =>
            versions.Voided(reader, new DayRange(calendar.FirstDay + firstDay, calendar.FirstDay + endDay - 1)));
        foreach (var row in Enumerable.Range(0, voided.Count)
            .Where(row => !Unfinished.Contains(voided[SaleLine.VoidStatus, row])))
        {
            var slot = window == Slot
                ? calendar.SlotOf(voided.GetTime(row).DateTime)
                : (int)(voided[EventColumns.Day, row] - calendar.FirstDay) * Slots.PerDay;
            var amount = (double)Math.Max(0, voided[SaleLine.Amount, row]) / Exact.Scale;
            list(TillOf(voided[SaleLine.Store, row], voided.GetName(SaleLine.Currency, row)))
                .Add(new Takings(voided.GetName(SaleLine.Seller, row), slot, 0, [0, 0, amount]));
        }
    }

    private Till TillOf(long key, string? currency) =>
        tills.GetValueOrDefault((key, currency)) ?? (tills[(key, currency)] = new Till(key, currency));
}
