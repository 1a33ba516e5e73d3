namespace LiveInsight.Views;

/// <summary>
/// Runs one query on a dataset of facts: chooses where to read, then works out measures, order and names.
/// </summary>
internal sealed class FactQuery
{
    private static readonly TimeSpan Watermark = TimeSpan.FromMinutes(1);

    private readonly Facts facts;
    private readonly Query query;
    private readonly IStoreReader store;
    private readonly DateTimeOffset now;
    private readonly List<string> dimensions;
    private readonly List<Measure> measures;
    private readonly long dayStart;
    private readonly Term[] sums;

    public FactQuery(Facts facts, Query query, IStoreReader store, DateTimeOffset now, long dayStart)
    {
        (this.facts, this.query, this.store, this.now, this.dayStart) = (facts, query, store, now, dayStart);
        dimensions = [.. query.By.Union(facts.SplitBy is null ? [] : [facts.SplitBy.Name])];
        var names = query.Measures.Count > 0
            ? query.Measures
            : facts.Measures.Where(measure => measure.IsUsual).Select(measure => measure.Name);
        measures = [.. names.Union(query.OrderBy is null ? [] : [query.OrderBy])
            .Select(name => facts.Measures.First(measure => measure.Name == name))];
        sums = [.. measures.SelectMany(measure => measure.Sums).Distinct()];
        if (HasGrowth && query.Window is null)
        {
            throw new UsageException("growth compares a window with the one before. Give a window, such as day.");
        }
    }

    private bool HasGrowth => measures.Exists(measure => measure.IsGrowth);

    private bool ReadsMaximum => measures.Exists(measure => measure.ReadsMaximum);

    public ResultTable Run(IReadOnlyList<StoredView> views, CancellationToken cancel)
    {
        var rows = Read(views, cancel);
        var byKey = HasGrowth ? rows.DistinctBy(KeyOf).ToDictionary(KeyOf) : [];
        var results = new List<Result>(rows.Count);
        foreach (var row in rows.Where(row => !IsOnlyBaseline(row)))
        {
            var before = HasGrowth
                ? byKey.GetValueOrDefault(KeyOf(row with { Start = query.Window!.Previous(row.Start) }))
                : null;
            var revision = Math.Max(row.Revision, before?.Revision ?? 0);
            if (query.ChangedAfter is { } after ? revision > after : row.Totals.Rows > 0)
            {
                results.Add(new Result(row, revision, [.. measures.Select(measure => Compute(measure, row, before))]));
            }
        }

        if (results.Count == 0 && query is { By.Count: 0, Window: null, ChangedAfter: null })
        {
            var zeros = new Totals(sums, new decimal[sums.Length], 0, 0, new long[ViewCell.Flags.Length], null);
            var nothing = new FactRow(0, 0, new long[dimensions.Count], zeros, 0);
            results.Add(new Result(nothing, 0, [.. measures.Select(measure => Compute(measure, nothing, null))]));
        }

        return Present(Order(results));
    }

    private static decimal? Compute(Measure measure, FactRow row, FactRow? before)
    {
        var value = measure.Compute(row.Totals);
        return !measure.IsGrowth ? value
            : before is not null && measure.Compute(before.Totals) is { } earlier && value is not null
                ? Measure.Ratio(value.Value - earlier, Math.Abs(earlier))
            : null;
    }

    private static long KeyOf(FactRow row) => row.Key;

    private List<FactRow> Read(IReadOnlyList<StoredView> views, CancellationToken cancel)
    {
        var countsGroups = measures.Exists(measure => measure.CountsGroups);
        var wide = StartsOnWindow && HasGrowth
            ? query with { From = WallClock(query.Window!.Previous(FromSeconds)) }
            : query;
        var read = ReadOf(wide);
        StoredView? BestFor(FactRead asked) =>
            views.Where(view => view.Covers(facts, asked.Query, countsGroups, dayStart)).MinBy(view => view.Cost);

        if (BestFor(read) is not { } best)
        {
            // A view of hours may have as many cells as history has rows, and then saves nothing.
            if (!ReadsMaximum && SplitRead.Of(read) is { } split
                && BestFor(split.WholeDays) is { Window.IsCalendar: true } daily)
            {
                var wholeDays = new ViewScan(daily, split.WholeDays).Run(store, cancel);
                return SplitRead.Join(wholeDays, new HistorySql(split.Rest, store).Run(countsGroups), query);
            }

            // History keeps no trace of what was undone, so every row counts as changed.
            var rows = new HistorySql(read, store).Run(countsGroups);
            return query.ChangedAfter is null ? rows : [.. rows.Select(row => row with { Revision = store.Revision })];
        }

        if (query is { ChangedAfter: { } after, Window: { } window, From: null, To: null })
        {
            var (changed, first, last) = store.Query(
                "SELECT count(*), min(first_start), "
                + "max(last_start) FROM view_blocks WHERE view_id = $1 AND revision > $2",
                row => (row.Whole(0), row.Whole(1), row.Whole(2)),
                best.Id, after)[0];
            if (changed == 0)
            {
                return [];
            }

            // A window's growth needs the one before, and changes that of the one after.
            var shift = window.IsCalendar && !best.Window.IsCalendar ? dayStart : 0;
            var (from, to) = (window.Start(first - shift), window.Next(window.Start(last - shift)));
            wide = query with
            {
                From = WallClock(HasGrowth ? window.Previous(from) : from),
                To = WallClock(HasGrowth ? window.Next(to) : to)
            };
        }

        var scanned = new ViewScan(best, ReadOf(wide)).Run(store, cancel);
        var needsHistory = ReadsMaximum && scanned.Exists(row => row.IsMaximumInDoubt);
        return needsHistory ? WithMaximaFromHistory(scanned, wide) : scanned;
    }

    private FactRead ReadOf(Query asked) => new(facts, asked.OnBusinessDays(dayStart), dimensions, sums, dayStart);

    private List<FactRow> WithMaximaFromHistory(List<FactRow> rows, Query asked)
    {
        long Identity(FactRow row) =>
            KeyOf(query.Window is { IsCalendar: false } ? row with { Start = row.Start - row.Clock } : row);

        if (asked is { Window: { IsCalendar: true } window, From: null, To: null })
        {
            var starts = rows.Where(row => row.IsMaximumInDoubt).Select(row => row.Start).ToList();
            asked = asked with { From = WallClock(starts.Min()), To = WallClock(window.Next(starts.Max())) };
        }

        var maxima = new HistorySql(ReadOf(asked) with { Sums = [] }, store).Run(countsGroups: false)
            .ToDictionary(Identity, row => row.Totals.Maximum);
        return rows.ConvertAll(row =>
            row.IsMaximumInDoubt
                ? row with { Totals = row.Totals with { Maximum = maxima.GetValueOrDefault(Identity(row)) } }
                : row);
    }

    private long FromSeconds => query.From!.Value.Micros / EventTime.MicrosPerSecond;

    private bool StartsOnWindow =>
        query is { From: { IsWallClock: true, Micros: > 0 }, Window: { } window }
            && window.Start(FromSeconds) == FromSeconds;

    private bool IsOnlyBaseline(FactRow row) => HasGrowth && StartsOnWindow && row.Start < FromSeconds;

    private static TimeBound WallClock(long seconds) => new(seconds * EventTime.MicrosPerSecond, IsWallClock: true);

    /// <summary>By window, then hours and weekdays in their own order, then the largest first.</summary>
    private List<Result> Order(List<Result> results)
    {
        var rank = query.OrderBy is null ? 0 : measures.FindIndex(measure => measure.Name == query.OrderBy);
        var ranked = results.OrderByDescending(result => result.Values[rank]).ThenBy(result => KeyOf(result.Row));
        if (query.Top is not null || query.OrderBy is not null)
        {
            return [.. ranked.Take(query.Top ?? int.MaxValue)];
        }

        var ordered =
            ranked.OrderBy(result => result.Row.Start - (query.Window is { IsCalendar: false } ? result.Row.Clock : 0));
        for (var index = 0; index < dimensions.Count && TimeDimension.Find(dimensions[index]) is not null; index++)
        {
            var dimension = index;
            ordered = ordered.ThenBy(result => result.Row.Keys[dimension]);
        }

        return [.. ordered];
    }

    private long EndOf(FactRow row) => query.Window!.Next(row.Start) + (query.Window.IsCalendar ? dayStart : 0);

    private ResultTable Present(List<Result> results)
    {
        // The currency is shown when it was asked for or when any row has one.
        var shown = Enumerable.Range(0, dimensions.Count)
            .Where(
                index => index < query.By.Count || results.Exists(result => result.Row.Keys[index] != NameKey.Unknown))
            .Select(index => (
                Index: index,
                Time: TimeDimension.Find(dimensions[index]),
                Unset: facts.Dimensions.FirstOrDefault(column => column.PublicName == dimensions[index])?.DefaultName))
            .ToList();
        var names = store.NamesOf(results.SelectMany(result => shown
            .Where(dimension => dimension.Time is null)
            .Select(dimension => result.Row.Keys[dimension.Index])
            .Append(query.Window is { IsCalendar: true } ? result.Row.Clock : NameKey.Unknown)));

        DateTimeOffset Instant(FactRow row, long start) => query.Window!.IsCalendar
            ? Zone.Parse(names[row.Clock]).ToInstant(DateTime.UnixEpoch.AddSeconds(start))
            : EventTime.At((start - row.Clock) * EventTime.MicrosPerSecond, row.Clock);

        var windowed = query.Window is not null;
        var revised = query.WithRevisions || query.ChangedAfter is not null;
        string[] columns =
        [
            .. windowed ? [ResultTable.WindowStart] : Array.Empty<string>(),
            .. shown.Select(dimension => dimensions[dimension.Index]),
            .. measures.Select(measure => measure.Name),
            .. !revised ? [] : windowed ? ["revision", "final"] : new[] { "revision" },
        ];
        return new ResultTable(columns, results.ConvertAll(result =>
        {
            var (row, cells) = (result.Row, new List<object?>(columns.Length));
            if (windowed)
            {
                cells.Add(Instant(row, row.Start));
            }

            cells.AddRange(shown.Select(dimension => dimension.Time?.Labels[row.Keys[dimension.Index]]
                ?? names.GetValueOrDefault(row.Keys[dimension.Index]) ?? dimension.Unset));
            cells.AddRange(result.Values.Select(value => (object?)value));
            if (revised)
            {
                cells.Add(result.Revision);
            }

            if (revised && windowed)
            {
                cells.Add(Instant(row, EndOf(row)) + Watermark <= now);
            }

            return cells.ToArray();
        }));
    }

    private sealed record Result(FactRow Row, long Revision, decimal?[] Values);
}
