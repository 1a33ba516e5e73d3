namespace LiveInsight.Alerts;

/// <summary>Quarter hours of a store's own clock, from <paramref name="First"/> up to but not including <paramref name="End"/>.</summary>
internal readonly record struct Slots(int First, int End)
{
    public const int Minutes = 15;
    public const int PerHour = 4;
    public const int PerDay = 24 * PerHour;
    public const int PerWeek = 7 * PerDay;

    public double Sum(float[] series, int shift = 0)
    {
        double sum = 0;
        for (var slot = First; slot < End; slot++)
        {
            sum += series[slot - shift];
        }

        return sum;
    }
}

/// <summary>One store's sales in each quarter hour of the last weeks. Slot 0 starts the calendar's first day.</summary>
internal sealed class StoreTrade(long key, TradeCalendar calendar)
{
    private const int FewestWeeks = 2;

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
        if (slot < Calendar.FirstRecentSlot)
        {
            tickets = (tickets.Sum + sales.Revenue, tickets.Squares + sales.RevenueSquares);
            return;
        }

        ref var times = ref recentTimes[slot - Calendar.FirstRecentSlot];
        times = (times.First == 0 ? sales.FirstAt : Math.Min(times.First, sales.FirstAt), Math.Max(times.Last, sales.LastAt));
    }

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

    /// <summary>How many slots back lie the same weekday's earlier days on which it traded. Empty when too few to go by.</summary>
    public int[] WeeksBefore(int slot)
    {
        int[] shifts = [.. Enumerable.Range(1, Calendar.Weeks).Select(week => week * Slots.PerWeek)
            .Where(shift => slot - shift >= Slots.PerDay && tradedOn[(slot - shift) / Slots.PerDay])];
        return shifts.Length >= FewestWeeks ? shifts : [];
    }

    /// <summary>
    /// The mean of those weeks; from five on, without the highest and the lowest, which may have been incidents themselves.
    /// </summary>
    public static double Usual(float[] series, IReadOnlyList<Slots> stretches, int[] shifts)
    {
        var weeks = shifts.Select(shift => stretches.Sum(slots => slots.Sum(series, shift))).Order().ToList();
        return weeks.Count == 0 ? 0 : weeks.Count < 5 ? weeks.Average() : weeks[1..^1].Average();
    }

    /// <summary>Works out from the days before the recent ones how much this store and its parts vary by themselves.</summary>
    public void Learn()
    {
        TransactionNoise = NoiseOf(Transactions, unit: 1);
        RevenueNoise = NoiseOf(Revenue, RevenueUnit);

        // The prior of one return in fifty keeps a store that has had none from alarming at its first.
        var days = LearntDays.Select(day => (Returns: DayOf(day).Sum(Returns), All: DayOf(day).Sum(Transactions))).ToList();
        ReturnRate = (days.Sum(day => day.Returns) + 1) / (days.Sum(day => day.All) + 50);
        ReturnNoise = Surprise.NoiseOf(days.ConvertAll(day => (day.Returns, day.All * ReturnRate, double.PositiveInfinity)));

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

    /// <summary>Compares each past stretch of three hours with the same stretch in the other weeks.</summary>
    private double NoiseOf(float[] series, double unit)
    {
        const int Length = 3 * Slots.PerHour;
        var past = new List<(double, double, double)>();
        foreach (var weekday in LearntDays.GroupBy(day => day % 7).Where(days => days.Count() >= FewestWeeks))
        {
            for (var start = 0; start < Slots.PerDay; start += Length)
            {
                var weeks = weekday.Select(day =>
                    new Slots((day * Slots.PerDay) + start, (day * Slots.PerDay) + start + Length).Sum(series) / unit).ToList();
                var (sum, others) = (weeks.Sum(), weeks.Count - 1.0);
                past.AddRange(
                    weeks.Where(week => week > 0 && (sum - week) / others >= 5).Select(week => (week, (sum - week) / others, others)));
            }
        }

        return Surprise.NoiseOf(past);
    }
}

/// <summary>A store's transactions in one slot.</summary>
internal readonly record struct SlotSales(
    long Store, int Slot, long Transactions, long Returns, double Revenue, double RevenueSquares, long FirstAt, long LastAt,
        long LeastCurrency, long MostCurrency, long Zone);

/// <summary>The local days that the sales rules look at: whole weeks to learn from, then the days around today in any zone.</summary>
/// <param name="Today">By UTC.</param>
internal sealed record TradeCalendar(long Today, int Weeks)
{
    public const int RecentDays = 4;

    public int Days => (Weeks * 7) + RecentDays;

    public long FirstDay => Today + 2 - Days;

    /// <summary>Counted from <see cref="FirstDay"/>.</summary>
    public int FirstRecentDay => Days - RecentDays;

    public int FirstRecentSlot => FirstRecentDay * Slots.PerDay;

    public int SlotOf(DateTime wallClock) =>
        (int)((EventTime.Micros(wallClock) - (FirstDay * EventTime.MicrosPerDay)) / (Slots.Minutes * 60 * EventTime.MicrosPerSecond));

    public DateTime StartOf(int slot) => DateTime.UnixEpoch.AddDays(FirstDay).AddMinutes(slot * Slots.Minutes);
}
