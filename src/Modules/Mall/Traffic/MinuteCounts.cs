using System.Runtime.InteropServices;

namespace LiveInsight.Mall;

/// <summary>How many stays touch each minute in each place.</summary>
internal sealed class MinuteCounts
{
    private const int MinutesPerBlock = 60;

    private readonly Dictionary<(Place Place, long TimeZone, long Block), int[]> blocks = [];

    public void Add(Place place, in Stay stay)
    {
        // A session that ends on the minute is over by then.
        var last = (stay.End - (stay.IsSession && stay.Length > 0 ? 1 : 0)) / Durations.Minute;
        for (var minute = stay.Start.At / Durations.Minute; minute <= last;)
        {
            var (block, first) = Math.DivRem(minute, MinutesPerBlock);
            var people =
                CollectionsMarshal.GetValueRefOrAddDefault(
                    blocks, (place, stay.Start.TimeZone, block), out _) ??= new int[MinutesPerBlock];
            for (var index = first; index < MinutesPerBlock && minute <= last; index++, minute++)
            {
                people[index]++;
            }
        }
    }

    public IEnumerable<(Place Place, Moment Minute, int People)> All(IStoreReader store)
    {
        var zones = store.NamesOf(blocks.Keys.Select(key => key.TimeZone))
            .ToDictionary(name => name.Key, name => Zone.Parse(name.Value));
        foreach (var ((place, zone, block), people) in blocks)
        {
            for (var index = 0; index < MinutesPerBlock; index++)
            {
                if (people[index] > 0)
                {
                    var at = ((block * MinutesPerBlock) + index) * Durations.Minute;
                    yield return (place, new Moment(at, zones[zone].OffsetAt(at), zone), people[index]);
                }
            }
        }
    }
}
