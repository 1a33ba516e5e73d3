namespace LiveInsight.Alerts;

/// <summary>
/// Quarter hours of a store's own clock, from <paramref name="First"/> up to but not including <paramref name="End"/>.
/// </summary>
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

/// <summary>
/// The local days that the sales rules look at: whole weeks to learn from, then the days around today in any zone.
/// </summary>
/// <param name="Today">By UTC.</param>
internal sealed record TradeCalendar(long Today, int Weeks)
{
    public const int RecentDays = 4;

    public int Days => (Weeks * 7) + RecentDays;

    public long FirstDay => Today + 2 - Days;

    /// <summary>Counted from <see cref="FirstDay"/>.</summary>
    public int FirstRecentDay => Days - RecentDays;

    public int FirstRecentSlot => FirstRecentDay * Slots.PerDay;

    public SlotGrid Grid => new(FirstDay, Slots.Minutes);

    public DayRange AllDays => new(FirstDay, FirstDay + Days - 1);

    public int SlotOf(DateTime wallClock) =>
        (int)((EventTime.Micros(wallClock) - (FirstDay * EventTime.MicrosPerDay))
            / (Slots.Minutes * 60 * EventTime.MicrosPerSecond));

    public DateTime StartOf(int slot) => DateTime.UnixEpoch.AddDays(FirstDay).AddMinutes(slot * Slots.Minutes);
}
