using static LiveInsight.Core.DoorCount;

namespace LiveInsight.Mall;

/// <summary>Admits door counts and head counts. Which of an interval's counts stands is left to <see cref="CountBook"/>.</summary>
internal sealed class CountsHandler : IEventHandler, IPendingChanges
{
    private const long MostPeople = 100_000_000 * Exact.Scale;

    private static readonly Column[] Figures = [Entries, Exits, HeadCount];

    public EventSchema Schema => DoorCount.Schema;

    public void Validate(ColumnBatch events, Action<int, string> reject)
    {
        for (var row = 0; row < events.Count; row++)
        {
            if (ProblemOf(events, row) is { } problem)
            {
                reject(row, problem);
            }

            // An interval is known by its door and time, so the same figures again are a duplicate from any source.
            var isTimed = events[EventColumns.ContentKey, row] != 0;
            if (isTimed && !CountBook.IsPassage(events[EventColumns.Time, row], events[Entries, row], events[Exits, row]))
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

    public void Write(IStoreWriter store, ColumnBatch earlier) => MallViews.Announce(store);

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
