namespace LiveInsight.Ingestion;

/// <summary>Finds the time: one column, a date and a time of day, or a year, a month and a day.</summary>
internal sealed class TimeMatcher(Plan plan, Candidates candidates, Evidence evidence)
{
    public void Match()
    {
        if (!Fields.Of(plan.Holds).Contains(Field.Time))
        {
            return;
        }

        if (plan.IsOpen(Field.Time) && !plan.Has(Field.Date))
        {
            // A column named as a time stays one when its values are bad: those records are rejected, not timed by
            // their arrival.
            var named = candidates.For(Field.Time).ToList();
            var looksAtValues = plan.Holds != Holds.Stock && (evidence.IsWhole || !plan.IsPlain || named.Count > 0);
            var dates = new DateColumns(plan, candidates, evidence);
            if ((dates.Best(looksAtValues) ?? dates.FromParts()
                ?? named.Find(source => source.Rank < Meaning.Composed)) is { } found)
            {
                plan.Sources[Field.Time] = found;
                plan.IsProvisional |= named.Count > 1 && !IsDated(found.Column);
            }
        }

        if (plan.Sources.TryGetValue(Field.Time, out var time) && plan.IsOpen(Field.Date))
        {
            PairDateAndClock(time);
        }
        else if (plan.Has(Field.Date) && plan.IsOpen(Field.Time) && NamedClock() is { } clock)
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

    private void PairDateAndClock(Source time)
    {
        if (IsClock(time.Column) && HasColons(time.Column))
        {
            var dates = new DateColumns(plan, candidates, evidence);
            if ((dates.Best(looksAtValues: true) ?? dates.FromParts()) is { } date)
            {
                plan.Sources[Field.Date] = date;
            }
            else
            {
                plan.Lacks(new Doubt(
                    $"{plan.Quote(time.Column)} holds times of day, and no column holds their date. Which day is it "
                    + "for?", [])
                {
                    Advice = "Name a column with --map date=COLUMN, or give the day with --set date=2025-03-01.",
                    NeedsValue = Field.Date,
                });
            }
        }
        else if (plan.Holds != Holds.Features && evidence.Values(time.Column)
            .TrueForAll(value => TimeParser.Parse(value)?.Clock is null or 0)
            && (NamedClock() ?? UnnamedClock(time)) is { } clock)
        {
            (plan.Sources[Field.Date], plan.Sources[Field.Time]) =
                (time, clock with { Evidence = "times of day beside the date" });
        }
    }

    /// <summary>A bare number is a time of day only under a name that leaves no doubt.</summary>
    private Source? NamedClock() => candidates.All(Field.Time)
        .Where(source => source.Rank < Meaning.Composed
            || (HasColons(source.Column) && !source.Marks.HasFlag(Marks.Later)))
        .Concat(candidates.About(Topic.Hour).Select(column => new Source(column, "")))
        .FirstOrDefault(source => IsClock(source.Column));

    private Source? UnnamedClock(Source date) => candidates.IsUnknown(date.Column + 1)
        && evidence.Mostly(date.Column + 1, value => TimeParser.Parse(value) is { HasDate: false, IsNumber: false })
        ? new Source(date.Column + 1, "")
        : null;

    private bool HasColons(int column) =>
        evidence.Values(column).Exists(value => value.Contains(':', StringComparison.Ordinal));

    private bool IsDated(int column) => evidence.Mostly(column, value => TimeParser.Parse(value) is { HasDate: true });

    private bool IsClock(int column) => evidence.Mostly(column,
        value => TimeParser.ParseClock(value) is { HasDate: false }
            && TimeParser.Parse(value) is not { HasDate: true });
}
