namespace LiveInsight.Ingestion;

/// <summary>Chooses the record's own date among the columns that hold dates.</summary>
internal sealed class DateColumns(Plan plan, Candidates candidates, Evidence evidence)
{
    private const int Unnamed = 2 * Meaning.Loose;

    /// <param name="looksAtValues">Columns whose names say nothing are considered too.</param>
    public Source? Best(bool looksAtValues)
    {
        var periods = candidates.About(Topic.Period).Where(IsWrittenAsDates)
            .Select(column => new Source(column, "a usual name") { Rank = Meaning.Loose - 1 });
        var named = candidates.All(Field.Time).Where(source => (looksAtValues || !source.IsLoose)
            && evidence.Mostly(source.Column, value => TimeParser.Parse(value) is { HasDate: true })).Concat(periods)
            .ToList();
        var isSure = named.Exists(source => source.Rank < Meaning.Composed && !IsLater(source));
        var unnamed = candidates.Unused.Where(column =>
            looksAtValues && !isSure && IsUnnamedDate(column) && !named.Exists(source => source.Column == column))
            .Select(column => new Source(column, "it holds dates") { Rank = Unnamed });

        // A sale comes before its payment and its shipping, and has a date on every row.
        var all = named.Concat(unnamed).ToList();
        var fullest = all.Count > 1 && evidence.IsWhole ? all.Max(Filled) : 0;
        var ranked = all.OrderBy(source => (fullest > 0 && Filled(source) * 2 < fullest, IsLater(source), source.Rank))
            .ToList();
        var tied = ranked.FindAll(source =>
            source.Rank >= Meaning.Loose && ranked[0].Rank >= Meaning.Loose && IsLater(source) == IsLater(ranked[0]));
        return tied.Count > 1 ? Among(tied) : ranked.FirstOrDefault();
    }

    /// <summary>A year, a month and perhaps a day, each in a column of its own.</summary>
    public Source? FromParts()
    {
        int Part(Topic topic, Func<string, bool> test) =>
            candidates.About(topic).FirstOrDefault(column =>
                evidence.Mostly(column, value => test(NameKey.Tidy(value).ToString())), -1);
        static bool IsDate(string text) => TimeParser.Parse(text) is { Day: not null };
        var year = Part(Topic.Year, value => value.Length == 4 && IsDate($"{value} 1 1"));
        var month = Part(Topic.Month, value => IsDate($"2000 {value} 1"));
        var day = Part(Topic.Day, value => value.Length <= 2 && IsDate($"2000 1 {value}"));
        if (year < 0 || month < 0 || plan.Holds == Holds.Stock)
        {
            return null;
        }

        plan.Notes.AddRange(day < 0 ? ["No column holds a day, so each row counts on the first of its month."] : []);
        return new Source(year, "a date in parts")
        {
            Addends = [new(month, 1), .. day < 0 ? []
            : (Addend[])[new(day, 1)]]
        };
    }

    private static long? DayOf(TimeText? time, DayOrder order) => time?.DayUnder(order);

    private Source Among(List<Source> tied)
    {
        // Where they agree on the day, the one with a time of day says more.
        if (tied.TrueForAll(other => Share(tied[0], other, (one, two) => one == two) >= 0.95))
        {
            return tied.MaxBy(source => evidence.Mostly(source.Column, value => TimeParser.Parse(value)?.Clock > 0))!;
        }

        var earliest = tied.Find(source =>
            tied.TrueForAll(other => Share(source, other, (one, two) => one <= two) >= 0.95));
        var first = earliest ?? tied[0];
        plan.Ask(new Doubt(
            $"{string.Join(" and ", tied.Take(4).Select(source => plan.Quote(source.Column)))} hold different dates. "
            + "Which is the time of the record?",
        [
            .. tied.Take(4).OrderBy(source => source != first)
                .Select(source => new Answer(plan.Quote(source.Column)).Mapping(Field.Time, plan.Spell(source))),
        ]));
        return first;
    }

    /// <summary>
    /// The share of rows on which the days in two columns pass a test, in whichever order of day and month gives more.
    /// </summary>
    private double Share(Source one, Source other, Func<long, long, bool> test)
    {
        var times = evidence.Sample.Take(200)
            .Select(row => (One: TimeParser.Parse(row[one.Column]), Other: TimeParser.Parse(row[other.Column])))
            .Where(pair => pair is { One.HasDate: true, Other.HasDate: true }).ToList();
        return ((DayOrder[])[DayOrder.Dmy, DayOrder.Mdy]).Max(order => (double)times.Count(pair =>
            DayOf(pair.One, order) is { } first && DayOf(pair.Other, order) is { } second
                && test(first, second)) / Math.Max(1, times.Count));
    }

    private bool IsLater(Source source) => candidates.NameOf(source.Column).Marks.HasFlag(Marks.Later);

    private int Filled(Source source) => evidence.First.Count(row => !Words.IsBlankValue(row[source.Column]));

    private bool IsUnnamedDate(int column) =>
        candidates.NameOf(column) is var name && !name.Marks.HasFlag(Marks.Unrelated)
        && !name.Is(Topic.Other) && name.As(Field.UpdatedAt) is null
        && (evidence.IsWhole || !name.Marks.HasFlag(Marks.Later))
        && IsWrittenAsDates(column) && (candidates.IsUnknown(column) || !evidence.IsNumeric(column));

    /// <summary>Of all numbers, only those such as 20250301 show by themselves that they are dates.</summary>
    private bool IsWrittenAsDates(int column) =>
        evidence.Mostly(column, value => TimeParser.Parse(value) is { HasDate: true } time
        && (time.Day is null or (> 0 and < 40_000))
        && (NumberText.Parse(value) is null
            || (time.IsNumber && value is ['1', '9', ..] or ['2', '0', ..] && value.Length is 8 or 14)))
        && (!evidence.IsNumeric(column)
            || evidence.Values(column).TrueForAll(value => TimeParser.Parse(value) is { Offset: null }));
}
