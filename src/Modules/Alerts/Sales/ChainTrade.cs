namespace LiveInsight.Alerts;

/// <summary>
/// What the sales rules know of every store, read from history once a day and then kept up with each commit.
/// It is read here, and not kept as views, so that the rules add nothing to the cost of a sale.
/// </summary>
internal sealed class ChainTrade
{
    // An item or category with fewer lines than this in all the weeks could never be missed within a day.
    private const int FewestLines = 80;

    private readonly Dictionary<long, StoreTrade> stores = [];
    private readonly ISlotSales sales;
    private readonly string? edition;
    private readonly long learntFrom;
    private long arrivedSince;
    private bool wasRewritten;

    public ChainTrade(IStoreReader reader, ISlotSales sales, TradeCalendar calendar)
    {
        (this.sales, Calendar, Revision, edition) = (sales, calendar, reader.Revision, SalesRewrites.EditionOf(reader));
        var everything = new LineScope(calendar.AllDays);
        AddStores(reader, everything);
        (learntFrom, arrivedSince) = (arrivedSince, 0);
        if (learntFrom > 0)
        {
            Array.ForEach(Enum.GetValues<SalePart>(), part => AddLearntParts(reader, part));
            AddRecentParts(reader, everything);
        }

        Name(reader);
    }

    public required LossBook Losses { get; init; }

    public TradeCalendar Calendar { get; }

    public long Revision { get; private set; }

    public IReadOnlyCollection<StoreTrade> Stores => stores.Values;

    /// <summary>History was rewritten, or so much of it has come in that it should be read again.</summary>
    public bool IsOutdated => wasRewritten || arrivedSince > learntFrom / 20;

    private DayRange Learnt => new(Calendar.FirstDay, Calendar.FirstDay + Calendar.FirstRecentDay - 1);

    public StoreTrade? Find(long store) => stores.GetValueOrDefault(store);

    /// <summary>
    /// Takes in the commits since the last call, and gives the time of their newest sale, if they had any for these
    /// days.
    /// </summary>
    public DateTimeOffset? CatchUp(IStoreReader reader)
    {
        var known = stores.Count;
        var added = new LineScope(Calendar.AllDays)
        {
            After = Revision,
            Reread = (ForgetRestated(reader), Learnt.Last + 1),
        };
        var newest = reader.Revision > Revision ? AddStores(reader, added) : null;
        if (newest is not null && learntFrom > 0)
        {
            AddRecentParts(reader, added);
        }

        if (stores.Count > known)
        {
            Name(reader);
            foreach (var store in Stores.Skip(known))
            {
                store.Learn();
            }
        }

        (Revision, wasRewritten) = (reader.Revision, SalesRewrites.EditionOf(reader) != edition);
        return newest;
    }

    private static Dictionary<long, PartTrade> PartsOf(StoreTrade store, SalePart part) =>
        part == SalePart.Category ? store.Categories : store.Items;

    /// <summary>
    /// Forgets the recent days of the stores that have lost lines on them, and gives those stores. Lines lost on
    /// earlier days hardly move what is usual, so they only count towards reading everything again.
    /// </summary>
    private long[] ForgetRestated(IStoreReader reader)
    {
        var restated = SalesRewrites.Since(reader, Revision, Calendar.AllDays);
        arrivedSince += restated.Where(day => day.Day <= Learnt.Last).Sum(day => day.Lines);
        long[] keys = [.. restated.Where(day => day.Day > Learnt.Last).Select(day => day.Store).Distinct()];
        Array.ForEach(keys, key => Find(key)?.ForgetRecent());
        return keys;
    }

    private DateTimeOffset? AddStores(IStoreReader reader, LineScope scope)
    {
        var slots = sales.Stores(reader, Calendar.Grid, scope).FindAll(sold => IsInCalendar(sold.Slot));
        foreach (var sold in slots)
        {
            (Find(sold.Store) ?? (stores[sold.Store] = new StoreTrade(sold.Store, Calendar))).Add(sold);
            arrivedSince += sold.Slot < Calendar.FirstRecentSlot ? sold.Transactions : 0;
        }

        return slots.Count == 0 ? null : EventTime.At(slots.Max(sold => sold.LastAt));
    }

    private void AddLearntParts(IStoreReader reader, SalePart part)
    {
        var scope = new LineScope(Learnt);
        foreach (var day in sales.Parts(reader, Calendar.Grid, scope, part, SaleTime.Day, FewestLines))
        {
            var all = PartsOf(stores[day.Store], part);
            var trade = all.GetValueOrDefault(day.Key) ?? (all[day.Key] = new PartTrade(day.Key, Calendar));
            trade.ByDay[day.When - Calendar.FirstDay] = day.Transactions;
            trade.Revenue += day.Revenue;
            trade.Label = day.Label;
        }

        if (Stores.Any(store => PartsOf(store, part).Count > 0))
        {
            sales.Parts(reader, Calendar.Grid, scope, part, SaleTime.HourOfDay, FewestLines)
                .ForEach(hour => PartsOf(stores[hour.Store], part)[hour.Key].ByHour[hour.When] = hour.Transactions);
        }
    }

    private void AddRecentParts(IStoreReader reader, LineScope scope)
    {
        var recent = scope with { Days = Calendar.AllDays with { First = Learnt.Last + 1 } };
        foreach (var part in Enum.GetValues<SalePart>().Where(part => Stores.Any(one => PartsOf(one, part).Count > 0)))
        {
            var slots = sales.Parts(reader, Calendar.Grid, recent, part, SaleTime.Slot, fewestLines: 0);
            foreach (var slot in slots.Where(slot => IsInCalendar(slot.When)))
            {
                PartsOf(stores[slot.Store], part).GetValueOrDefault(slot.Key)?.AddRecent(slot.When, slot.Transactions);
            }
        }
    }

    /// <summary>A business day that ends after midnight reaches past the calendar's last.</summary>
    private bool IsInCalendar(int slot) => slot < Calendar.Days * Slots.PerDay;

    private void Name(IStoreReader reader)
    {
        var parts = Stores.SelectMany(store => store.Categories.Values.Concat(store.Items.Values)).ToList();
        var names = reader.NamesOf(
            Stores.SelectMany(store => new[] { store.Key, store.ZoneKey, store.CurrencyKey ?? 0 })
                .Concat(parts.SelectMany(part => new[] { part.Key, part.Label })));
        parts.ForEach(
            part => part.Name = names.GetValueOrDefault(part.Label) ?? $"Item {names.GetValueOrDefault(part.Key)}");
        foreach (var store in Stores)
        {
            (store.Name, store.Currency) =
                (names.GetValueOrDefault(store.Key), names.GetValueOrDefault(store.CurrencyKey ?? 0));
            store.Zone = Zone.Find(names.GetValueOrDefault(store.ZoneKey, "UTC")) ?? Zone.Utc;
        }
    }
}
