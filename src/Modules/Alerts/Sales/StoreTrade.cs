namespace LiveInsight.Alerts;

/// <summary>One store's sales in each quarter hour of the last weeks. Slot 0 starts the calendar's first day.</summary>
internal sealed class StoreTrade(long key, TradeCalendar calendar)
{
    private readonly (long First, long Last)[] recentTimes = new (long, long)[TradeCalendar.RecentDays * Slots.PerDay];
    private readonly bool[] tradedOn = new bool[calendar.Days];
    private (double Sum, double Squares) tickets;
    private (long Least, long Most) currencies = (long.MaxValue, long.MinValue);

    public long Key { get; } = key;

    public TradeCalendar Calendar { get; } = calendar;

    public string? Name { get; set; }

    public string? Currency { get; set; }

    public Zone Zone { get; set; } = Zone.Utc;

    public long ZoneKey { get; private set; }

    /// <summary>Null when it takes several, whose amounts are never added.</summary>
    public long? CurrencyKey => currencies.Least == currencies.Most ? currencies.Least : null;

    public float[] Transactions { get; } = new float[calendar.Days * Slots.PerDay];

    public float[] Returns { get; } = new float[calendar.Days * Slots.PerDay];

    /// <summary>Of sales alone: returns have a rule of their own.</summary>
    public float[] Revenue { get; } = new float[calendar.Days * Slots.PerDay];

    /// <summary>Revenue divided by this varies as a count does.</summary>
    public double RevenueUnit => tickets.Sum > 0 ? tickets.Squares / tickets.Sum : 1;

    public bool HasRevenue => CurrencyKey is not null && tickets.Sum > 0;

    public double TransactionNoise { get; private set; }

    public double RevenueNoise { get; private set; }

    public (double Transactions, double Revenue) DayNoise { get; private set; }

    public UsualTrade Usual => field ??= new UsualTrade(this);

    /// <summary>Null where nobody watches its sales come in, as in a backtest.</summary>
    public Feed? Feed { get; set; }

    /// <summary>Its latest sale, and the delivery that brought it.</summary>
    public (long At, long Delivery) Newest { get; private set; }

    /// <summary>False when its sales have only dates, and so all fall in the first slot of their day.</summary>
    public bool HasTimes { get; private set; }

    public double ReturnRate { get; private set; }

    public double ReturnNoise { get; private set; }

    public Dictionary<long, PartTrade> Categories { get; } = [];

    public Dictionary<long, PartTrade> Items { get; } = [];

    public IEnumerable<int> LearntDays => Enumerable.Range(0, Calendar.FirstRecentDay).Where(day => tradedOn[day]);

    public static Slots DayOf(int day) => new(day * Slots.PerDay, (day + 1) * Slots.PerDay);

    public void Add(SlotSales sales)
    {
        var slot = sales.Slot;
        Transactions[slot] += sales.Transactions;
        Returns[slot] += sales.Returns;
        Revenue[slot] += (float)sales.Revenue;
        tradedOn[slot / Slots.PerDay] = true;
        currencies = (Math.Min(currencies.Least, sales.LeastCurrency), Math.Max(currencies.Most, sales.MostCurrency));
        ZoneKey = sales.Zone;
        HasTimes |= slot % Slots.PerDay != 0;
        Newest = sales.LastAt >= Newest.At ? (sales.LastAt, sales.Delivery) : Newest;
        if (slot < Calendar.FirstRecentSlot)
        {
            tickets = (tickets.Sum + sales.Revenue, tickets.Squares + sales.RevenueSquares);
            return;
        }

        ref var times = ref recentTimes[slot - Calendar.FirstRecentSlot];
        times = (times.First == 0 ? sales.FirstAt : Math.Min(times.First, sales.FirstAt),
            Math.Max(times.Last, sales.LastAt));
    }

    public bool TradedOn(int day) => tradedOn[day];

    /// <summary>
    /// Whether its sales are all in up to a moment. In a backtest they are, until stored history ends.
    /// </summary>
    public bool IsLiveAt(DateTimeOffset now) =>
        Feed?.IsLive ?? (!IsAtEndOfHistory || EventTime.Micros(now) <= Newest.At);

    public bool IsAtEndOfHistory { get; set; }

    /// <summary>Forgets the recent days, which are about to be read again.</summary>
    public void ForgetRecent()
    {
        foreach (var series in new[] { Transactions, Returns, Revenue })
        {
            series.AsSpan(Calendar.FirstRecentSlot).Clear();
        }

        tradedOn.AsSpan(Calendar.FirstRecentDay).Clear();
        Array.Clear(recentTimes);
        foreach (var part in Categories.Values.Concat(Items.Values))
        {
            part.ForgetRecent();
        }
    }

    /// <summary>To within a slot. Null when the recent days have none.</summary>
    public DateTimeOffset? FirstSaleAfter(long micros) =>
        Array.Find(recentTimes, times => times.Last > micros) is ( > 0 and var first, var last)
        ? EventTime.At(first > micros ? first : last)
        : null;

    public int SlotAt(DateTimeOffset instant) => Calendar.SlotOf(Zone.ToLocal(instant).DateTime);

    /// <summary>Null when there was none in the recent days.</summary>
    public DateTimeOffset? LastSaleBy(DateTimeOffset now)
    {
        var micros = EventTime.Micros(now);
        for (var slot = Math.Min(SlotAt(now) - Calendar.FirstRecentSlot, recentTimes.Length - 1); slot >= 0; slot--)
        {
            if (recentTimes[slot] is ( > 0 and var first, var last) && first <= micros)
            {
                return Zone.ToLocal(EventTime.At(Math.Min(last, micros)));
            }
        }

        return null;
    }

    /// <summary>
    /// Works out from the days before the recent ones how much this store and its parts vary by themselves.
    /// </summary>
    public void Learn()
    {
        TransactionNoise = TradeNoise.OfHours(this, Transactions, unit: 1);
        RevenueNoise = TradeNoise.OfHours(this, Revenue, RevenueUnit);
        DayNoise = (TradeNoise.OfDays(this, Transactions, unit: 1), TradeNoise.OfDays(this, Revenue, RevenueUnit));

        // The prior of one return in fifty keeps a store that has had none from alarming at its first.
        var days =
            LearntDays.Select(day => (Returns: DayOf(day).Sum(Returns), All: DayOf(day).Sum(Transactions))).ToList();
        ReturnRate = (days.Sum(day => day.Returns) + 1) / (days.Sum(day => day.All) + 50);
        ReturnNoise =
            Surprise.NoiseOf(days.ConvertAll(day => (day.Returns, day.All * ReturnRate, double.PositiveInfinity)));

        var byHour = new double[Calendar.FirstRecentDay, 24];
        for (var slot = 0; slot < Calendar.FirstRecentSlot; slot++)
        {
            byHour[slot / Slots.PerDay, slot % Slots.PerDay / Slots.PerHour] += Transactions[slot] - Returns[slot];
        }

        foreach (var part in Categories.Values.Concat(Items.Values))
        {
            part.Learn([.. LearntDays], byHour);
        }
    }
}
