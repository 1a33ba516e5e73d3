using System.Runtime.InteropServices;

namespace LiveInsight.Mall;

/// <summary>What door counters say about one row of <c>traffic</c>. Null is not counted.</summary>
internal sealed class DoorFigures(Moment sample)
{
    public Moment Sample => sample;

    public decimal? Entries { get; set; }

    public decimal? Exits { get; set; }

    /// <summary>The time that people spent inside, in microseconds.</summary>
    public double? Presence { get; set; }

    /// <summary>The mean number inside while the counters reported, added over places.</summary>
    public double? People { get; set; }

    public double? Peak { get; set; }

    public (int Reporting, int Known) DoorDays { get; set; }
}

/// <summary>Sorts counts into the rows of a question.</summary>
internal static class CountTally
{
    public static bool NeedsOccupancy(Question question) => question.Asks("people") || question.Asks("peak_occupancy");

    public static Dictionary<RowKey, DoorFigures> Rows(CountBook book, Question question)
    {
        var rows = new Dictionary<RowKey, DoorFigures>();
        var together = new Dictionary<(RowKey Row, long End), double>();
        foreach (var counted in book.Places.Where(counted => Answers(counted, question)))
        {
            DoorFigures RowOf(Moment moment, long door = 0) =>
                CollectionsMarshal.GetValueRefOrAddDefault(
                    rows, question.KeyOf(moment, counted.Place, door), out _) ??= new(moment);

            foreach (var (start, door, entries, exits) in counted.Intervals)
            {
                if (question.Holds(start) && question.AllowsDoor(door))
                {
                    var row = RowOf(start, door);
                    row.Entries = entries is null ? row.Entries : (row.Entries ?? 0) + entries;
                    row.Exits = exits is null ? row.Exits : (row.Exits ?? 0) + exits;
                }
            }

            if (!question.NeedsDoors && question.Asks("counter_coverage"))
            {
                AddDoorDays(rows, counted, question);
            }

            if (!question.NeedsDoors && NeedsOccupancy(question))
            {
                AddOccupancy(rows, together, counted, question);
            }
        }

        foreach (var ((key, _), people) in together)
        {
            rows[key].Peak = Math.Max(rows[key].Peak ?? 0, people);
        }

        return rows;
    }

    /// <summary>A shop's door is inside its mall, so it counts only where the question is about areas.</summary>
    private static bool Answers(CountedPlace counted, Question question)
    {
        var isAboutAreas = question.Needed.HasFlag(PlaceParts.Area);
        var fits = counted.Place.Area != 0 ? isAboutAreas : question.Needed <= PlaceParts.Venue;
        return fits && !question.Needed.HasFlag(PlaceParts.Sensor) && question.Allows(counted.Place);
    }

    private static void AddDoorDays(Dictionary<RowKey, DoorFigures> rows, CountedPlace counted, Question question)
    {
        var doors = counted.Doors().ToDictionary(day => day.Day.Day);
        var touched = counted.Intervals.Where(interval => question.Holds(interval.Start))
            .Select(interval => (Row: question.KeyOf(interval.Start, counted.Place), interval.Start.Day));
        foreach (var (key, day) in touched.Distinct())
        {
            var (reporting, known) = rows[key].DoorDays;
            rows[key].DoorDays = (reporting + doors[day].Reporting, known + doors[day].Known);
        }
    }

    private static void AddOccupancy(
        Dictionary<RowKey, DoorFigures> rows, Dictionary<(RowKey, long), double> together, CountedPlace counted,
        Question question)
    {
        var own = new Dictionary<RowKey, (double Presence, long Length)>();
        foreach (var (start, end, before, after) in counted.Occupancy)
        {
            var key = question.KeyOf(start, counted.Place);
            if (question.Holds(start) && rows.ContainsKey(key))
            {
                ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(own, key, out _);
                sum = (sum.Presence + ((before + after) / 2 * (end - start.At)), sum.Length + end - start.At);
                CollectionsMarshal.GetValueRefOrAddDefault(together, (key, start.At), out _) += Math.Max(before, after);
            }
        }

        foreach (var (key, (presence, length)) in own)
        {
            rows[key].Presence = (rows[key].Presence ?? 0) + presence;
            rows[key].People = (rows[key].People ?? 0) + (presence / Math.Max(1, length));
        }
    }
}
