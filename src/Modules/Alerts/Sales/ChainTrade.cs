using static System.FormattableString;

namespace LiveInsight.Alerts;

/// <summary>
/// What the sales rules know of every store, read from history once a day and then kept up with each commit.
/// It is read here, and not kept as views, so that the rules add nothing to the cost of a sale.
/// </summary>
internal sealed class ChainTrade
{
    // An item or category with fewer lines than this in all the weeks could never be missed within a day.
    private const int FewestLines = 80;

    private static readonly Part[] Parts =
    [
        new("category", "category", store => store.Categories),
        new("CASE WHEN sku = 0 THEN product ELSE sku END", "product", store => store.Items),
    ];

    private readonly Dictionary<long, StoreTrade> stores = [];
    private readonly string? edition;
    private readonly long learntFrom;
    private long arrivedSince;
    private bool wasRewritten;

    public ChainTrade(IStoreReader reader, TradeCalendar calendar)
    {
        (Calendar, Revision, edition) = (calendar, reader.Revision, SalesRewrites.EditionOf(reader));
        AddStores(reader, "TRUE");
        (learntFrom, arrivedSince) = (arrivedSince, 0);
        if (learntFrom > 0)
        {
            Array.ForEach(Parts, part => AddParts(reader, part));
            AddRecentParts(reader, "TRUE");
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

    /// <summary>The slot of an event, as an SQL expression.</summary>
    public string SlotSql(IStoreReader reader) =>
        reader.Divide(Invariant($"occurred_at + utc_offset * 1000000 - {Calendar.FirstDay * EventTime.MicrosPerDay}"),
            Slots.Minutes * 60 * EventTime.MicrosPerSecond);

    /// <summary>
    /// Takes in the commits since the last call, and gives the time of their newest sale, if they had any for these days.
    /// </summary>
    public DateTimeOffset? CatchUp(IStoreReader reader)
    {
        var (added, known) = (Invariant($"(revision > {Revision} OR {ForgetRestated(reader)})"), stores.Count);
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

    /// <summary>
    /// Forgets the recent days of the stores that have lost lines on them, and gives the condition that reads those again.
    /// Lines lost on earlier days hardly move what is usual, so they only count towards reading everything again.
    /// </summary>
    private string ForgetRestated(IStoreReader reader)
    {
        var restated =
            SalesRewrites.Since(reader, Revision, Learnt with { Last = Calendar.FirstDay + Calendar.Days - 1 });
        arrivedSince += restated.Where(day => day.Day <= Learnt.Last).Sum(day => day.Lines);
        var keys = restated.Where(day => day.Day > Learnt.Last).Select(day => day.Store).Distinct().ToList();
        keys.ForEach(key => Find(key)?.ForgetRecent());
        return keys.Count == 0
            ? "FALSE"
            : Invariant($"(local_day > {Learnt.Last} AND store IN ({string.Join(", ", keys.Select(key => Invariant($"{key}")))}))");
    }

    private DateTimeOffset? AddStores(IStoreReader reader, string condition)
    {
        var days = Learnt with { Last = Calendar.FirstDay + Calendar.Days - 1 };
        var slots = reader.Query(
            $"""
            SELECT store, slot, count(*), sum(is_return), sum(taken), sum(taken * taken), min(sold_at), max(sold_at),
                min(currency), max(currency), max(zone_key), max(delivery)
            FROM (
                SELECT store, min({SlotSql(reader)}) AS slot, min(occurred_at) AS sold_at, max(is_return) AS is_return,
                    max(currency) AS currency, max(time_zone) AS zone_key, max(delivery) AS delivery,
                    sum(CASE WHEN is_return = 0 THEN CAST(amount AS DOUBLE PRECISION) ELSE 0 END) / 1000000 AS taken
                FROM sale_lines WHERE {days.Sql} AND {condition} GROUP BY store, {Groups.Sql}) AS receipts
            GROUP BY 1, 2 ORDER BY 2
            """,
            row => new SlotSales(
                row.Whole(0), (int)row.Whole(1), row.Whole(2), row.Whole(3), row.Real(4) ?? 0, row.Real(5) ?? 0,
                row.Whole(6), row.Whole(7), row.Whole(8), row.Whole(9), row.Whole(10), row.Whole(11)));

        // A business day that ends after midnight reaches past the calendar's last.
        slots.RemoveAll(sales => sales.Slot >= Calendar.Days * Slots.PerDay);
        foreach (var sales in slots)
        {
            (stores.GetValueOrDefault(sales.Store) ?? (stores[sales.Store] = new StoreTrade(sales.Store, Calendar))).Add(sales);
            arrivedSince += sales.Slot < Calendar.FirstRecentSlot ? sales.Transactions : 0;
        }

        return slots.Count == 0 ? null : EventTime.At(slots.Max(sales => sales.LastAt));
    }

    private void AddParts(IStoreReader reader, Part part)
    {
        var lines = $"FROM sale_lines WHERE {Learnt.Sql} AND is_return = 0 AND kind = 0 AND {part.Key} <> 0";

        // A window, since PostgreSQL runs a subquery again for every line while it has no statistics of new history.
        string OfCommonParts(string when, string measures) => Invariant($"""
            SELECT * FROM (
                SELECT store, {part.Key} AS part, {when} AS part_time, {measures},
                    sum(count(*)) OVER (PARTITION BY store, {part.Key}) AS all_lines
                {lines} GROUP BY 1, 2, 3) AS counted
            WHERE all_lines >= {FewestLines} ORDER BY 3
            """);
        var days = reader.Query(
            OfCommonParts("local_day", $"count(DISTINCT group_key), sum(amount), max({part.Label})"),
            row => (
                Store: row.Whole(0), Key: row.Whole(1), Day: row.Whole(2), Sales: row.Whole(3), Revenue: row.Real(4) ?? 0,
                Label: row.Whole(5)));
        foreach (var day in days)
        {
            var all = part.Of(stores[day.Store]);
            var trade = all.GetValueOrDefault(day.Key) ?? (all[day.Key] = new PartTrade(day.Key, Calendar));
            trade.ByDay[day.Day - Calendar.FirstDay] = day.Sales;
            trade.Revenue += day.Revenue / Exact.Scale;
            trade.Label = day.Label;
        }

        var hour = Invariant($"{reader.Divide(SlotSql(reader), Slots.PerHour)} % 24");
        reader.Query(OfCommonParts(hour, "count(DISTINCT group_key)"), Counted)
            .ForEach(count => part.Of(stores[count.Store])[count.Key].ByHour[count.When] = count.Sales);
    }

    private void AddRecentParts(IStoreReader reader, string condition)
    {
        var days = new DayRange(Learnt.Last + 1, Learnt.Last + TradeCalendar.RecentDays);
        foreach (var part in Parts)
        {
            reader.Query(
                $"SELECT store, {part.Key}, {SlotSql(reader)}, count(DISTINCT group_key) FROM sale_lines "
                + $"WHERE {days.Sql} AND is_return = 0 AND {condition} GROUP BY 1, 2, 3",
                Counted)
                .FindAll(count => count.When < Calendar.Days * Slots.PerDay)
                .ForEach(count => part.Of(stores[count.Store]).GetValueOrDefault(count.Key)?.AddRecent(count.When, count.Sales));
        }
    }

    private static (long Store, long Key, int When, long Sales) Counted(IRow row) =>
        (row.Whole(0), row.Whole(1), (int)row.Whole(2), row.Whole(3));

    private void Name(IStoreReader reader)
    {
        var parts = Stores.SelectMany(store => store.Categories.Values.Concat(store.Items.Values)).ToList();
        var names = reader.NamesOf(
            Stores.SelectMany(store => new[] { store.Key, store.ZoneKey, store.CurrencyKey ?? 0 })
                .Concat(parts.SelectMany(part => new[] { part.Key, part.Label })));
        parts.ForEach(part => part.Name = names.GetValueOrDefault(part.Label) ?? $"Item {names.GetValueOrDefault(part.Key)}");
        foreach (var store in Stores)
        {
            (store.Name, store.Currency) = (names.GetValueOrDefault(store.Key), names.GetValueOrDefault(store.CurrencyKey ?? 0));
            store.Zone = Zone.Find(names.GetValueOrDefault(store.ZoneKey, "UTC")) ?? Zone.Utc;
        }
    }

    /// <param name="Key">SQL for what identifies it.</param>
    /// <param name="Label">SQL for the key of its name.</param>
    private sealed record Part(string Key, string Label, Func<StoreTrade, Dictionary<long, PartTrade>> Of);
}
