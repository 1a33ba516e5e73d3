namespace LiveInsight.Trade;

internal sealed class TargetMeasure(ITargets targets, IReferenceData reference) : IDatasetExtension
{
    public IDataset Extend(IDataset dataset) =>
        dataset.Name == SaleLine.Schema.Kind ? new SalesWithTargets(dataset, targets, reference) : dataset;
}

/// <summary>Adds <c>target</c> to the sales. Targets are by store and day, so any finer question has none.</summary>
internal sealed class SalesWithTargets(IDataset sales, ITargets targets, IReferenceData reference) : IDataset
{
    private const string Target = "target";
    private const int LongestPeriod = 42;

    public string Name => sales.Name;

    public IReadOnlyList<string> Dimensions => sales.Dimensions;

    public IReadOnlyList<string> Measures { get; } = [.. sales.Measures, Target];

    public bool TracksRevisions => sales.TracksRevisions;

    public ResultTable Run(Query query, CancellationToken cancel)
    {
        if (!query.Measures.Contains(Target) && query.OrderBy != Target)
        {
            return sales.Run(query, cancel);
        }

        var measures = (query.Measures.Count > 0 ? query.Measures : ["revenue"])
            .Union(query.OrderBy is null ? [] : [query.OrderBy]).ToList();
        var others = measures.Where(measure => measure != Target).DefaultIfEmpty("lines").ToList();
        var table = sales.Run(query with { Measures = others, Top = null, OrderBy = null }, cancel);
        table = Join(table, TargetsFor(query, cancel), query, others);
        table = table.Select(
        [
            .. table.Columns.TakeWhile(column => column != others[0]),
            .. measures,
            .. table.Columns.Where(column => column is "revision" or "final"),
        ]);
        var ranked = query is { Top: null, OrderBy: null }
            ? table.Rows.OrderBy(row => table.Cell(row, ResultTable.WindowStart))
            : table.Rows.OrderByDescending(row => table.Number(row, query.OrderBy ?? measures[0]));
        return table with { Rows = [.. ranked.Take(query.Top ?? int.MaxValue)] };
    }

    private static bool Passes(Query query, Column dimension, string? value) => query.Where
        .Where(filter => filter.Dimension == dimension.Name)
        .All(filter => filter.Values.Any(wanted => NameKey.Of(dimension, wanted) == NameKey.Of(dimension, value)));

    /// <summary>A store or day that has a target and no sales gets a row too.</summary>
    private ResultTable Join(ResultTable table, Dictionary<Place, decimal> amounts, Query query, List<string> measures)
    {
        var (calendar, zone) = (reference.Current.Calendar, reference.Current.DefaultZone);
        var hasCurrency = table.IndexOf("currency") >= 0;
        if (!hasCurrency && amounts.Keys.Any(place => place.Currency is not null))
        {
            // There were no sales at all, or they would have had a currency.
            table = new ResultTable(
                [.. table.Columns.TakeWhile(column => column != measures[0]), "currency", .. measures], []);
        }

        var sold = table;
        table = table.With(Target, row => amounts.Remove(PlaceOf(sold, row, calendar), out var amount) ? amount : null);
        object? CellOf(string column, Place place, decimal amount) => column switch
        {
            ResultTable.WindowStart => zone.ToInstant(place.Start!.Value.ToDateTime(TimeOnly.MinValue)),
            "store" => place.Store,
            "currency" => place.Currency,
            Target => amount,
            "revenue" or "net_sales" or "units" or "lines" or "orders" or "transactions" => 0m,
            _ => null,
        };

        var unsold = amounts.Where(_ => query is { WithRevisions: false, ChangedAfter: null })
            .Select(target => table.Columns.Select(column => CellOf(column, target.Key, target.Value)).ToArray());
        return table with { Rows = [.. table.Rows, .. unsold] };
    }

    private static Place PlaceOf(ResultTable table, object?[] row, BusinessCalendar calendar) => new(
        table.Cell(row, ResultTable.WindowStart) is DateTimeOffset start ? calendar.DateOf(start, Window.Day) : null,
        table.Text(row, "store"),
        table.Text(row, "currency"));

    private Dictionary<Place, decimal> TargetsFor(Query query, CancellationToken cancel)
    {
        var amounts = new Dictionary<Place, decimal>();
        var calendar = reference.Current.Calendar;
        if (DaysOf(query) is not { } days)
        {
            return amounts;
        }

        // A week at the edge of a month changes how that month is spread, so the neighbours come along.
        var near = targets.All()
            .Where(target => target.Days.First.DayNumber <= days.Last.DayNumber + LongestPeriod
                && target.Days.Last.DayNumber >= days.First.DayNumber - LongestPeriod)
            .Where(target => Passes(query, SaleLine.Store, target.Store))
            .ToList();
        if (near.Count == 0)
        {
            return amounts;
        }

        var history = new StoreHistory(sales, calendar, near.Min(target => target.Days.First), cancel);
        foreach (var stated in near.GroupBy(target => StatedTargets.KeyOf(target.Store)))
        {
            var (name, currency) = history.Describe(stated.First().Store);
            var daily = Passes(query, SaleLine.Currency, currency)
                ? new DailyTargets(history.RevenueOf(name, currency)).Spread(stated)
                : [];
            foreach (var (day, amount) in daily.Where(target => days.Holds(target.Key)))
            {
                var start = query.Window is null ? (DateOnly?)null : calendar.SpanOf(query.Window, day).First;
                var place = new Place(start, query.By.Contains("store") ? name : null, currency);
                amounts[place] = amounts.GetValueOrDefault(place) + amount;
            }
        }

        return amounts;
    }

    /// <summary>Null unless the question is about whole stores and whole days.</summary>
    private DateSpan? DaysOf(Query query)
    {
        var snapshot = reference.Current;
        DateOnly? DayAt(TimeBound bound) =>
            snapshot.WallClockOf(bound) is var time && snapshot.Calendar.DateOf(time) is var day
                && snapshot.Calendar.Opening(day) == time
                ? day
                : null;

        var first = query.From is { } from ? DayAt(from) : DateOnly.MinValue;
        var last = query.To is { } to ? DayAt(to)?.AddDays(-1) : DateOnly.MaxValue;
        var isByStore = query.By.Concat(query.Where.Select(filter => filter.Dimension))
            .All(name => name is "store" or "currency");
        return isByStore && query.Window is null or { IsCalendar: true } && first <= last
            ? new DateSpan(first.Value, last.Value)
            : null;
    }

    private readonly record struct Place(DateOnly? Start, string? Store, string? Currency);
}
