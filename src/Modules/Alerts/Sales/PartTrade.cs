namespace LiveInsight.Alerts;

/// <summary>
/// A category or an item in one store. It is measured as the share of the store's transactions that hold it,
/// so a quiet day in the store is not put down to its shelves.
/// </summary>
internal sealed class PartTrade(long key, TradeCalendar calendar)
{
    private const int FewestDays = 7;
    private const int SteadyDays = 14;

    private readonly double[] weekdayFactor = new double[7];
    private readonly double[] shareByHour = new double[24];
    private readonly float[] recent = new float[TradeCalendar.RecentDays * Slots.PerDay];

    public long Key { get; } = key;

    /// <summary>For an item, the key of its product name.</summary>
    public long Label { get; set; }

    public string Name { get; set; } = "";

    /// <summary>The transactions that held it on each of the days to learn from.</summary>
    public float[] ByDay { get; } = new float[calendar.FirstRecentDay];

    public float[] ByHour { get; } = new float[24];

    public double Revenue { get; set; }

    public double RevenuePerSale => Revenue / Math.Max(1, ByDay.Sum());

    public double Noise { get; private set; } = 1;

    /// <summary>It sold on nearly all of the store's last trading days.</summary>
    public bool IsSteady { get; private set; }

    public void AddRecent(int slot, long transactions) => recent[slot - calendar.FirstRecentSlot] += transactions;

    public void ForgetRecent() => Array.Clear(recent);

    public double Actual(Slots slots) => slots.Sum(recent, calendar.FirstRecentSlot);

    public double Expected(StoreTrade store, Slots slots)
    {
        double expected = 0;
        for (var slot = slots.First; slot < slots.End; slot++)
        {
            expected += (store.Transactions[slot] - store.Returns[slot])
                * shareByHour[slot % Slots.PerDay / Slots.PerHour]
                * weekdayFactor[slot / Slots.PerDay % 7];
        }

        return expected;
    }

    /// <summary>The slot of its last sale before one; null when there was none in the recent days.</summary>
    public int? LastSoldBefore(int slot) =>
        recent.AsSpan(0, slot - calendar.FirstRecentSlot).LastIndexOfAnyExcept(0f) is >= 0 and var last
            ? last + calendar.FirstRecentSlot
            : null;

    /// <param name="storeSales">The store's sales by day and hour.</param>
    public void Learn(int[] tradingDays, double[,] storeSales)
    {
        // A new line is judged on the days since it came in.
        int[] days = [.. tradingDays.SkipWhile(day => ByDay[day] == 0)];
        IsSteady = days.Length >= FewestDays && days.TakeLast(SteadyDays).Count(day => ByDay[day] == 0) <= 1;
        if (!IsSteady)
        {
            return;
        }

        for (var hour = 0; hour < 24; hour++)
        {
            shareByHour[hour] = ByHour[hour] / Math.Max(1, days.Sum(day => storeSales[day, hour]));
        }

        var past = days.Select(day => (Day: day, Actual: (double)ByDay[day],
            Expected: Enumerable.Range(0, 24).Sum(hour => storeSales[day, hour] * shareByHour[hour]))).ToList();
        for (var weekday = 0; weekday < 7; weekday++)
        {
            // Drawn towards 1, so that a few sales do not make a pattern.
            const double Prior = 50;
            var same = past.FindAll(day => day.Day % 7 == weekday);
            weekdayFactor[weekday] = (same.Sum(day => day.Actual) + Prior) / (same.Sum(day => day.Expected) + Prior);
        }

        Noise = Surprise.NoiseOf(
            past.ConvertAll(day => (day.Actual, day.Expected * weekdayFactor[day.Day % 7], double.PositiveInfinity)));
    }
}
