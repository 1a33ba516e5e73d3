namespace LiveInsight.Views;

/// <summary>
/// A period that ends in mid-day, as the earlier one of a live comparison does. A view answers for its whole days, and
/// only the rest is read from history. No group spans two business days, so the two parts add up.
/// </summary>
internal sealed record SplitRead(FactRead WholeDays, FactRead Rest)
{
    /// <summary>Null when the read has no whole day before its first cut.</summary>
    public static SplitRead? Of(FactRead read)
    {
        var query = read.Query;
        if (query is not { To: { } to, From: null or { IsWallClock: true }, ChangedAfter: null })
        {
            return null;
        }

        long DayOf(long micros) => (micros - (read.DayStart * EventTime.MicrosPerSecond)) / EventTime.MicrosPerDay;

        // No clock is a whole day from UTC.
        var cutDay = query.StoreEnds.Select(store => DayOf(EventTime.Micros(store.End)))
            .Append(DayOf(to.Micros) - (to.IsWallClock ? 0 : 1))
            .Min();
        var cut = new TimeBound(
            (cutDay * EventTime.MicrosPerDay) + (read.DayStart * EventTime.MicrosPerSecond), IsWallClock: true);
        return cut.Micros <= (query.From?.Micros ?? 0)
            ? null
            : new SplitRead(
                read with { Query = query with { To = cut, StoreEnds = [] } },
                read with { Query = query with { From = cut } });
    }

    /// <summary>Adds up the rows that both parts have. It keeps no maximum.</summary>
    public static List<FactRow> Join(List<FactRow> wholeDays, List<FactRow> rest, Query query)
    {
        var rows = wholeDays.ToDictionary(row => row.Key);
        foreach (var row in rest)
        {
            rows[row.Key] = rows.TryGetValue(row.Key, out var other) ? Add(other, row) : row;
        }

        query.CheckSize(rows.Count);
        return [.. rows.Values];
    }

    private static FactRow Add(FactRow one, FactRow other) => one with
    {
        Clock = Math.Min(one.Clock, other.Clock),
        Revision = Math.Max(one.Revision, other.Revision),
        Totals = one.Totals with
        {
            Sums = [.. one.Totals.Sums.Zip(other.Totals.Sums, decimal.Add)],
            Rows = one.Totals.Rows + other.Totals.Rows,
            Groups = one.Totals.Groups + other.Totals.Groups,
            Flagged = [.. one.Totals.Flagged.Zip(other.Totals.Flagged, (left, right) => left + right)],
            Maximum = null,
        },
    };
}
