namespace LiveInsight.Ingestion;

/// <summary>Finds the time: one column, or a date and a time of day.</summary>
internal static class TimeMatcher
{
    private static readonly string[] OtherMoments =
        ["ship", "deliver", "due", "birth", "dob", "expir", "updat", "modif", "cancel", "refund", "export", "livr", "liefer", "versand",
            "entreg", "envi", "consegn", "lever"];

    public static void Match(Plan plan, Candidates candidates, Evidence evidence)
    {
        if (!Fields.Of(plan.Holds).Contains(Field.Time))
        {
            return;
        }

        bool IsClock(int column) =>
            evidence.Mostly(column,
                value => TimeParser.ParseClock(value) is { HasDate: false } && TimeParser.Parse(value) is not { HasDate: true });
        bool IsDated(int column) => evidence.Mostly(column, value => TimeParser.Parse(value) is { HasDate: true });

        if (plan.IsOpen(Field.Time) && !plan.Has(Field.Date))
        {
            // A column named as a time stays one when its values are bad: those records are rejected, not timed by their arrival.
            var named = candidates.For(Field.Time).ToList();
            var found = named.Find(source => IsDated(source.Column))
                ?? (plan.Holds == Holds.Stock || plan.IsPlain && named.Count == 0 && !evidence.IsWhole
                    ? null
                    : ByValues(plan, candidates, evidence))
                ?? named.Find(source => !IsCalendarPart(plan.Header.Keys[source.Column]));
            if (found is not null)
            {
                plan.Sources[Field.Time] = found;
                plan.IsProvisional |= named.Count > 1 && !IsDated(found.Column);
            }
        }

        if (plan.Sources.TryGetValue(Field.Time, out var time) && plan.IsOpen(Field.Date))
        {
            var others = candidates.Others(Field.Time)
                .Where(source => plan.Header.Keys[source.Column] == "hour" || !IsCalendarPart(plan.Header.Keys[source.Column]));
            if (IsClock(time.Column) && evidence.Values(time.Column).Exists(value => value.Contains(':', StringComparison.Ordinal)))
            {
                plan.Sources[Field.Date] = others.FirstOrDefault(source => IsDated(source.Column)) ?? throw new UnrecognisedException(
                    $"{plan.Quote(time.Column)} holds times of day, and no column holds their date. Name one with --map date=COLUMN, or "
                        + "give it with --set date=2025-03-01.");
            }
            else if (plan.Holds != Holds.Features
                && evidence.Values(time.Column).TrueForAll(value => TimeParser.Parse(value)?.Clock is null or 0)
                && (others.FirstOrDefault(source => IsClock(source.Column)) ?? LoneClock(plan, candidates, evidence)) is { } clock)
            {
                (plan.Sources[Field.Date], plan.Sources[Field.Time]) = (time, clock with { Evidence = "times of day beside the date" });
            }
        }
        else if (plan.Has(Field.Date) && plan.IsOpen(Field.Time)
            && candidates.For(Field.Time).FirstOrDefault(source => IsClock(source.Column)) is { } clock)
        {
            plan.Sources[Field.Time] = clock;
        }

        if (!plan.Has(Field.Time) && plan.Sources.Remove(Field.Date, out var date))
        {
            plan.Sources[Field.Time] = date;
        }
        else if (!plan.Has(Field.Time) && plan.Constants.Remove(Field.Date, out var day))
        {
            plan.Constants[Field.Time] = day;
        }
    }

    private static bool IsCalendarPart(string key) =>
        key is "day" or "jour" or "tag" or "dia" or "giorno" or "dag" or "week" or "month" or "period" or "hour" or "data";

    private static IEnumerable<int> Unnamed(Plan plan, Candidates candidates) => Enumerable.Range(0, plan.Header.Count)
        .Where(column => candidates.IsUnknown(column) && !OtherMoments.Any(plan.Header.Keys[column].Contains));

    private static Source? ByValues(Plan plan, Candidates candidates, Evidence evidence)
    {
        var dated = Unnamed(plan, candidates)
            .Where(column => evidence.Mostly(column, value => TimeParser.Parse(value) is { HasDate: true, IsNumber: false })).ToList();
        return dated switch
        {
            [] => null,
            [var only] => new Source(only, "the only column of dates"),
            _ => throw new RefusalException($"{plan.Quote(dated[0])} and {plan.Quote(dated[1])} both hold dates. "
                + $"Say which is the time of the record, as in {plan.MapOption(Field.Time, dated[0])}."),
        };
    }

    private static Source? LoneClock(Plan plan, Candidates candidates, Evidence evidence) =>
        Unnamed(plan, candidates)
            .Where(column => column == plan.ColumnOf(Field.Time) + 1
                && evidence.Mostly(column, value => TimeParser.Parse(value) is { HasDate: false, IsNumber: false }))
            .Select(column => new Source(column, "")).FirstOrDefault();
}
