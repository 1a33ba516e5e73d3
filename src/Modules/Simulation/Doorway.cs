using System.Runtime.InteropServices;

namespace LiveInsight.Simulation;

/// <summary>
/// A door with a counter. It reports each quarter of an hour, and misses more people going out than coming in.
/// </summary>
internal sealed class Doorway(string store, string door, long seed)
{
    private const int Minutes = 15;
    private const double MissedIn = 0.02, MissedOut = 0.06;

    private readonly Dictionary<long, (int In, int Out)> passed = [];

    public void Pass(DateTimeOffset enters, DateTimeOffset leaves)
    {
        CollectionsMarshal.GetValueRefOrAddDefault(passed, IntervalOf(enters), out _).In++;
        CollectionsMarshal.GetValueRefOrAddDefault(passed, IntervalOf(leaves), out _).Out++;
    }

    /// <summary>Call it for every minute, after the people who arrive in that minute have passed.</summary>
    /// <param name="isOn">While it is off, it reports only if someone passed.</param>
    public void Report(DateTimeOffset minute, bool isOn, Parcel parcel)
    {
        var interval = IntervalOf(minute);
        if (interval == IntervalOf(minute.AddMinutes(1)) || !(passed.Remove(interval, out var people) || isOn))
        {
            return;
        }

        var dice = Dice.For(seed, -30, KeyHash.Of(store + door), interval);
        long Counted(int truth, double missed) => Math.Max(0, truth - dice.Poisson(truth * missed)) * Exact.Scale;

        var counts = parcel.For(DoorCount.Schema);
        var row = counts.AddRows();
        counts.SetInstant(row, DateTimeOffset.FromUnixTimeSeconds(interval * Minutes * 60));
        counts.SetName(DoorCount.Store, row, store);
        counts.SetName(DoorCount.Door, row, door);
        (counts[DoorCount.Entries, row], counts[DoorCount.Exits, row]) =
            (Counted(people.In, MissedIn), Counted(people.Out, MissedOut));
    }

    private static long IntervalOf(DateTimeOffset time) => time.ToUnixTimeSeconds() / (Minutes * 60);
}
