using System.Globalization;

namespace LiveInsight.Views;

/// <summary>Works out the periods and stores that a query compares.</summary>
internal sealed class ComparisonPlanner(IStore store, IReferenceData reference, TimeProvider time)
{
    private static readonly Baseline[] Baselines = [Baseline.LastYear, Baseline.Previous];

    private readonly ExtentCache extents = new(store, time);

    /// <summary>Only sales follow a business day that starts after midnight.</summary>
    public ReferenceSnapshot ReferenceFor(IDataset dataset) =>
        reference.Current is var current && dataset.Name == SaleLine.Schema.Kind
        ? current
        : current with { Calendar = current.Calendar with { DayStart = 0 } };

    public Comparison Plan(IDataset dataset, Query query, CancellationToken cancel)
    {
        CheckWords(query);
        var snapshot = ReferenceFor(dataset);
        var (calendar, activity) = (snapshot.Calendar, new Activity(dataset, snapshot.Calendar, cancel));
        var extent = UpToLastCount(extents.Of(dataset, activity, snapshot, cancel), query, activity);
        var plan = PeriodOf(query, extent, snapshot);
        var earlier = Baselines.ToDictionary(
            each => each, each => Shift.For(plan, each, null, calendar).Back(plan.Known));
        var available = Array.FindAll(Baselines, each => HasArrived(plan) && Covers(plan.Extent, earlier[each]));
        var isOpenChoice = query.Compare == Baseline.Auto || (query.LikeForLike && query.Compare == Baseline.None);
        var baseline = isOpenChoice ? available.FirstOrDefault() : query.Compare;
        plan = plan with
        {
            Available = available,
            Baseline = baseline,
            Stopped = [.. plan.Extent.Stopped.Where(
                each => calendar.DateOf(each.End) <= plan.Last && IsAskedFor(query, each.Store))],
        };
        if (baseline != Baseline.None)
        {
            var before = earlier[baseline];
            var weeks = (Now: WeeksIn(plan.Known, plan.Extent, calendar),
                Before: WeeksIn(before, plan.Extent, calendar));
            var areUnequal = weeks.Now > 0 && weeks.Before > 0 && weeks.Now != weeks.Before;
            plan = plan with { Before = before, Weeks = areUnequal ? weeks : null };
            plan = query.LikeForLike ? KeepLikeForLike(plan, query, activity, snapshot) : plan;
        }

        return plan with { Notes = [.. NotesOn(plan, query, activity.Place ?? "store", calendar)] };
    }

    /// <summary>
    /// The weeks that decide a period's total: its weekly reports, or the length of whole 4-5-4 periods. Otherwise 0.
    /// </summary>
    public static int WeeksIn(DateSpan days, DataExtent data, BusinessCalendar calendar)
    {
        if (data.Spacing == 7)
        {
            return data.Days.Count(days.Holds);
        }

        var isWhole = calendar.SpanOf(Window.Period, days.First).First == days.First
            && calendar.SpanOf(Window.Period, days.Last).Last == days.Last;
        return calendar.IsRetail && isWhole ? days.Length / 7 : 0;
    }

    /// <summary>
    /// A part of a period would flatter the present. A few days may be missing, as when a year opens on a holiday.
    /// </summary>
    public static bool Covers(DataExtent data, DateSpan days) =>
        data.First <= days.First.AddDays(Math.Max(data.Spacing - 1, Math.Min(3, days.Length / 7)))
            && data.Days.Any(days.Holds);

    private static void CheckWords(Query query)
    {
        if (query.Range is not null && (query.From ?? query.To) is not null)
        {
            throw new UsageException("range names a period, and so do from and to. Give one or the other.");
        }

        if (query is { Compare: Baseline.Previous or Baseline.LastYear, Range: null, From: null, Window: null })
        {
            throw new UsageException(
                "All time has nothing before it. Give from and to, a range such as last-week, or a window.");
        }
    }

    /// <summary>A door counter reports an interval once it is over, so its day ends before the sensors' does.</summary>
    private static DataExtent UpToLastCount(DataExtent data, Query query, Activity activity)
    {
        var asksOnlyCounts = query.Measures.Count > 0 && query.Measures.All(name => name is "entries" or "exits");
        return asksOnlyCounts && data.CutAt is { } cut
            && activity.EndOf(data.Last, query.Where, query.Measures) is { } lastCount && lastCount < cut
            ? data with { CutAt = lastCount }
            : data;
    }

    private static bool HasArrived(Comparison plan) =>
        plan.First < plan.Extent.Horizon || plan.First <= plan.Extent.Last;

    private static bool IsAskedFor(Query query, string store, string dimension = "store") => query.Where
        .Where(filter => filter.Dimension == dimension)
        .All(filter =>
            filter.Values.Any(value => NameKey.Of(SaleLine.Store, value) == NameKey.Of(SaleLine.Store, store)));

    private static Comparison PeriodOf(Query query, DataExtent data, ReferenceSnapshot snapshot)
    {
        var calendar = snapshot.Calendar;
        var range = query.Range == "auto" ? Presets.Usual(data) : query.Range;
        var (days, partOf) = Presets.Find(range ?? "all", data, calendar);
        var (from, to) = (query.From ?? TimeBound.Local(days.First), query.To ?? TimeBound.Local(days.Last.AddDays(1)));
        var (start, end) = (snapshot.WallClockOf(from), snapshot.WallClockOf(to));
        if (start.Year is < 1971 or >= 2200 || end.Year is < 1971 or >= 2200)
        {
            throw new UsageException(
                "A period that is compared lies between the years 1971 and 2199. Check from and to.");
        }

        if (range is null)
        {
            var first = calendar.DateOf(start);
            days = new DateSpan(first, end > start ? calendar.DateOf(end.AddTicks(-1)) : first);
        }

        // A period that lies wholly past the data has nothing to be cut at.
        var lastKnown = data.CutAt is null ? data.Horizon.AddDays(-1) : data.Last;
        var isCut = data.CutAt is { } cut && days.Holds(data.Last) && cut.DateTime < end;
        return new Comparison(range, days, from, to, data)
        {
            PartOf = partOf,
            IsUnbounded = range is null or "all" && query.From is null,
            Known = days.Holds(lastKnown) ? days with { Last = lastKnown } : days,
            CutAt = isCut ? TimeOnly.FromDateTime(data.CutAt!.Value.DateTime) : null,
        };
    }

    private static Comparison KeepLikeForLike(
        Comparison plan, Query query, Activity activity, ReferenceSnapshot snapshot)
    {
        var place = activity.Place
            ?? throw new UsageException($"{query.Name} has no stores to keep like for like. Leave like-for-like out.");
        var stores = new LikeForLike(activity, new StoreDates(snapshot), plan).Sort()
            .Where(store => IsAskedFor(query, store.Key, place))
            .OrderBy(store => store.Key, StringComparer.Ordinal)
            .ToList();
        return plan with
        {
            Kept = new Filter(place, [.. stores.Where(store => store.Value is null).Select(store => store.Key)]),
            LeftOut =
            [
                .. stores.Where(store => store.Value is not null)
                    .Select(store => new LeftOutStore(store.Key.Length > 0 ? store.Key : null, store.Value!.Value)),
            ],
        };
    }

    private static IEnumerable<string> NotesOn(Comparison plan, Query query, string place, BusinessCalendar calendar)
    {
        if (!HasArrived(plan) && plan.Extent.Days.Count > 0)
        {
            var last = DateSpan.Spell(plan.Extent.Last, "ddd d MMM yyyy");
            yield return $"Nothing has arrived for this period. The data ends on {last}.";
        }
        else if (plan.Baseline != Baseline.None && !plan.Available.Contains(plan.Baseline) && query.Window is null)
        {
            yield return $"The data does not cover all of {plan.Before}, so the changes may mislead.";
        }

        if (query.LikeForLike && plan.Kept is null)
        {
            yield return $"There is no earlier period, so like for like keeps every {place}.";
        }

        if (plan.Weeks is var (now, before) && query.Window is null)
        {
            yield return $"This period has {now} weeks and the earlier one {before}, so changes in totals are per week.";
        }

        foreach (var (name, end) in plan.Stopped)
        {
            var lastSale = end.AddMinutes(-1);
            var since = plan.Extent.HasTimes
                ? lastSale.ToString("ddd d MMM, HH:mm", CultureInfo.InvariantCulture)
                : DateSpan.Spell(calendar.DateOf(lastSale), "ddd d MMM");
            var isCompared = plan.Baseline != Baseline.None && plan.Kept is null;
            yield return $"No sales have arrived from {Comparison.NameOf(place, name)} since {since}."
                + (isCompared ? " It is compared up to then." : "");
        }

        if (plan.LeftOut.Count > 0)
        {
            var stores = plan.LeftOut.Select(each => $"{Comparison.NameOf(place, each.Store)} ({Spell(each.Reason)})");
            yield return $"Like for like leaves out {string.Join(", ", stores)}.";
        }
    }

    private static string Spell(Absence reason) => reason switch
    {
        Absence.Opened => "new",
        Absence.Closed => "closed",
        Absence.Paused => "shut for a time",
        _ => "no recent data",
    };
}
