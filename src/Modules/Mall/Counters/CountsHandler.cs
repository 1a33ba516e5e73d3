using static LiveInsight.Core.DoorCount;

namespace LiveInsight.Mall;

/// <summary>
/// Admits door counts and head counts. Which of an interval's counts stands is left to <see cref="CountBook"/>.
/// </summary>
internal sealed class CountsHandler : IEventHandler, IPendingChanges
{
    private const long MostPeople = 100_000_000 * Exact.Scale;

    private static readonly Column[] Figures = [Entries, Exits, HeadCount];
    private static readonly long StatedInterval = NameKey.Of(CountIs, DoorCount.Interval);

    public EventSchema Schema => DoorCount.Schema;

    public void Validate(ColumnBatch events, Action<int, string> reject)
    {
        for (var row = 0; row < events.Count; row++)
        {
            if ((Complete(events, row) ?? ProblemOf(events, row)) is { } problem)
            {
                reject(row, problem);
            }

            // An interval is known by its door and time, so the same figures again are a duplicate from any source.
            var isTimed = events[EventColumns.ContentKey, row] != 0;
            if (isTimed && !CountBook.IsPassage(events, row))
            {
                events[EventColumns.Origin, row] = 0;
            }
        }
    }

    public void Group(ColumnBatch events)
    {
        // Each count stands alone.
    }

    public void Enrich(ColumnBatch events, ReferenceSnapshot reference)
    {
        for (var row = 0; row < events.Count; row++)
        {
            events[Sequence, row] = row;
        }
    }

    public IPendingChanges Aggregate(ColumnBatch events) => this;

    public bool Renumber(IStoreReader store, ColumnBatch events) => RepeatedCounts.Renumber(store, events);

    public void Write(IStoreWriter store, ColumnBatch earlier) => MallViews.Announce(store);

    /// <summary>Puts a record's figure under its direction. Gives the reason if that cannot be done.</summary>
    private static string? Complete(ColumnBatch events, int row)
    {
        var kind = events[CountIs, row];
        if (kind == StatedInterval)
        {
            events[CountIs, row] = 0;
        }
        else if (kind != 0 && kind != CountBook.PassageKey && kind != RunningTotals.Key)
        {
            return $"Its count_is is not known. Give {DoorCount.Interval}, {Passage} or {RunningTotal}.";
        }

        if (events[Direction, row] == 0)
        {
            return null;
        }

        if (IsInward(events[Direction, row]) is not { } isInward)
        {
            return "Its direction is neither in nor out. Give one of those.";
        }

        var stated = events[Entries, row] != Column.Missing ? events[Entries, row] : events[Exits, row];
        var people = stated == Column.Missing && kind == CountBook.PassageKey ? Exact.Scale : stated;
        (events[Entries, row], events[Exits, row]) = isInward ? (people, Column.Missing) : (Column.Missing, people);
        return null;
    }

    private static string? ProblemOf(ColumnBatch events, int row)
    {
        var stated = Figures.Select(column => events[column, row]).Where(figure => figure != Column.Missing).ToList();
        if (stated.Count == 0)
        {
            return "It has no count, so its interval shows as missing. Fill in in, out or head_count.";
        }

        return stated.Exists(figure => figure is < 0 or > MostPeople)
            ? "Its count is negative, or over 100 million. Give the people who passed in that interval."
            : null;
    }
}
