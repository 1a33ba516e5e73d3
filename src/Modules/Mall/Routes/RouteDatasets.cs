using System.Runtime.InteropServices;

namespace LiveInsight.Mall;

/// <summary>Counts pieces of journeys, each in the window in which its journey began.</summary>
internal abstract class RouteDataset(
    TraceHistory history, MallSettings settings, Venues venues, string name, string[] own, string measure)
    : RowDataset<long>(name, ["venue", .. own, "hour", "weekday"], new Figure<long>(measure, count => count)),
        IChangesByDay
{
    public DateOnly? FirstChangedDay(long afterRevision) => history.FirstChangedDay(afterRevision, Sighting.Schema);

    protected override Query Complete(Query query) =>
        query.By.Intersect(own).Any() ? query : query with { By = [.. query.By, .. own] };

    protected abstract IEnumerable<long[]> PiecesOf(IReadOnlyList<long> steps);

    protected abstract string TextOf(string dimension, IEnumerable<string> steps);

    protected override IReadOnlyList<ResultRow<long>> Rows(Query query, CancellationToken cancel) => history.Read(
        reader =>
        {
            var (open, all) = (new Question(query, reader.State.ClosedBefore), new Question(query, closedBefore: 0));
            var pieces = new Dictionary<(RowKey Row, long Steps), (Moment Sample, long[] Steps, long Count)>();
            void Add(Moment start, long venue, IReadOnlyList<long> steps, long journeys)
            {
                foreach (var piece in PiecesOf(steps))
                {
                    ref var counted = ref CollectionsMarshal.GetValueRefOrAddDefault(
                        pieces, (all.KeyOf(start, new Place(venue)), piece.Aggregate(0L, KeyHash.Combine)), out _);
                    counted = (start, piece, counted.Count + journeys);
                }
            }

            reader.Feed(
                [open],
                [new JourneyTally(open, settings.Visits, venues, (start, venue, steps) => Add(start, venue, steps, 1))],
                findsReturning: false);
            ClosedJourneys.Read(reader, all, Add);
            var names = venues.NamesOf(
                reader.Store,
                pieces.SelectMany(
                    piece => piece.Value.Steps.Append(piece.Key.Row.Place.Venue).Append(piece.Value.Sample.TimeZone)));
            return pieces
                .Select(piece => new ResultRow<long>(
                    all.StartOf(piece.Key.Row, piece.Value.Sample, names),
                    dimension => own.Contains(dimension)
                        ? TextOf(dimension,
                            piece.Value.Steps.Select(step => names.GetValueOrDefault(step, Venues.NoArea.Name)))
                        : Question.TextOf(dimension, piece.Key.Row, names),
                    piece.Value.Count))
                .Where(row => Passes(query, row.Text, own))
                .GroupBy(row => (row.Start, string.Join('\n', query.By.Select(row.Text))))
                .Select(same => same.First() with { Figures = same.Sum(row => row.Figures) })
                .ToList();
        },
        cancel);
}

/// <summary>Moves from one area to the next.</summary>
internal sealed class FlowsDataset(TraceHistory history, MallSettings settings, Venues venues)
    : RouteDataset(history, settings, venues, Dataset, ["from_area", "to_area"], "moves")
{
    public const string Dataset = "flows";

    protected override IEnumerable<long[]> PiecesOf(IReadOnlyList<long> steps) =>
        steps.Zip(steps.Skip(1), (from, to) => new[] { from, to });

    protected override string TextOf(string dimension, IEnumerable<string> steps) =>
        dimension == "from_area" ? steps.First() : steps.Last();
}

/// <summary>Whole journeys.</summary>
internal sealed class PathsDataset(TraceHistory history, MallSettings settings, Venues venues)
    : RouteDataset(history, settings, venues, Dataset, ["path"], "journeys")
{
    public const string Dataset = "paths";

    protected override IEnumerable<long[]> PiecesOf(IReadOnlyList<long> steps) => [[.. steps]];

    protected override string TextOf(string dimension, IEnumerable<string> steps) => string.Join(" → ", steps);
}
