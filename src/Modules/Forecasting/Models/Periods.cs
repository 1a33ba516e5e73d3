namespace LiveInsight.Forecasting.Models;

/// <summary>Consecutive periods: the finished ones, then those to forecast, then a margin for smoothing.</summary>
internal sealed class Periods
{
    private readonly long[] starts;

    /// <param name="first">The first day of the first period.</param>
    /// <param name="origin">The first day of the first period to forecast.</param>
    public Periods(Cadence cadence, long first, long origin, int horizon)
    {
        List<long> days = [first];
        while (days[^1] < origin)
        {
            days.Add(cadence.After(days[^1]));
        }

        (Cadence, Known, Horizon) = (cadence, days.Count - 1, horizon);
        while (days.Count <= Count)
        {
            days.Add(cadence.After(days[^1]));
        }

        starts = [.. days];
    }

    public Cadence Cadence { get; }

    /// <summary>The number of finished periods, and so the index of the first to forecast.</summary>
    public int Known { get; }

    public int Horizon { get; }

    public int Count => Known + Horizon + Cadence.Near;

    public long Start(int period) => starts[period];

    public DateOnly Date(int period) => EventTime.Date(starts[period]);

    /// <summary>-1 before the first period, and <see cref="Count"/> after the last.</summary>
    public int IndexOf(long day) => Array.BinarySearch(starts, day) is var found && found >= 0 ? found : ~found - 1;
}
