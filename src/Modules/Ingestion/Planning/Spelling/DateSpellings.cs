namespace LiveInsight.Ingestion;

/// <summary>
/// Settles the order of day and month, reading on through the file until it is sure, and the zone that a name gives.
/// </summary>
internal static class DateSpellings
{
    private const int DaysThatShowAMonth = 5;

    private static readonly Answer DayFirst = new Answer("Day first").Setting("date_order", DayOrder.Dmy);
    private static readonly Answer MonthFirst = new Answer("Month first").Setting("date_order", DayOrder.Mdy);

    public static void Settle(Plan plan, Evidence evidence)
    {
        SettleOrder(plan, evidence);
        plan.Offset = plan.Sources.Where(source => source.Key is Field.Time or Field.Date)
            .Select(source => ZoneNames.OffsetInName(plan.Header.Names[source.Value.Column]))
                .FirstOrDefault(offset => offset is not null);
    }

    private static void SettleOrder(Plan plan, Evidence evidence)
    {
        var column = plan.ColumnOf(plan.Has(Field.Date) ? Field.Date : Field.Time);
        plan.DayOrder = plan.Instructions.DayOrder ?? DayOrder.Unsettled;
        if (column < 0 || plan.DayOrder != DayOrder.Unsettled)
        {
            return;
        }

        // A stray date among those of another spelling decides nothing: it is read if it can be read only one way.
        var times = evidence.Values(column).Select(value => TimeParser.Parse(value)).ToList();
        var numbered = times.Count(time => time?.Numbers is not null) * 4 >= times.Count
            ? times.Find(time => time?.Numbers is not null)
            : null;
        var usual = numbered?.Separator == '.' ? DayOrder.Dmy : numbered?.Separator is null or '-'
            ? plan.Layout?.DashedDates ?? default
            : plan.Layout?.SlashedDates ?? default;
        if (evidence.IsWhole && times.Exists(time => time?.Numbers is not null)
            && times.Exists(time => time?.Day is not null))
        {
            AskOfHalfConverted(plan, evidence, column);
        }

        if (!evidence.IsWhole || numbered is null)
        {
            plan.DayOrder = usual;
            plan.IsProvisional |= plan.Layout is { DashedDates: not DayOrder.Unsettled } && usual == default;
            return;
        }

        if (numbered.Value.Numbers!.Value.Third < 100 && IsYearFirst(plan, evidence, column, numbered.Value.Separator))
        {
            plan.DayOrder = DayOrder.Ymd;
            plan.Notes.Add($"Dates in {plan.Quote(column)} are year first: their last number runs through the days.");
            return;
        }

        var vote = CountOrders(evidence.Whole(column));
        if (vote.IsSplit)
        {
            plan.Ask(new Doubt(
                $"{plan.Quote(column)} has dates that are day first ('{vote.ForExample}') and month first "
                    + $"('{vote.AgainstExample}'). "
                + "Which are right? Those that do not fit will be rejected.", [DayFirst, MonthFirst]));
            return;
        }

        var doubt = vote.Doubt;
        for (var other = 0; other < plan.Header.Count && vote.For + vote.Against == 0 && usual == default; other++)
        {
            // Another date in the same file, such as that of shipping, is written the same way.
            vote = other != column && evidence.Mostly(other, value => TimeParser.Parse(value)?.Numbers is not null)
                ? CountOrders(evidence.Whole(other))
                : vote;
        }

        if (vote.For + vote.Against > 0 && !vote.IsSplit)
        {
            plan.DayOrder = vote.For > vote.Against ? DayOrder.Dmy : DayOrder.Mdy;
            plan.Notes.Add(vote.For > vote.Against
                ? $"Dates are day first, as '{vote.ForExample}' shows."
                : $"Dates are month first, as '{vote.AgainstExample}' shows.");
        }
        else if ((plan.DayOrder = usual != default ? usual : OrderInName(plan.Header.Keys[column])) == default
            && doubt is not null
            && (plan.DayOrder = OrderOfOneMonth(plan, evidence, column)) == default
            && (plan.DayOrder = OrderOfLanguage(plan, evidence, column)) == default)
        {
            plan.Ask(new Doubt(
                $"'{doubt}' in {plan.Quote(column)} could be day first or month first, and no date in the file "
                    + "settles it. Which is it?",
                [DayFirst, MonthFirst]));
        }
    }

    /// <summary>
    /// A spreadsheet set to the other order turns the days up to the 12th into wrong dates, and leaves the rest as
    /// text.
    /// </summary>
    private static void AskOfHalfConverted(Plan plan, Evidence evidence, int column)
    {
        var times = evidence.Sample.Select(row => TimeParser.Parse(row[column])).OfType<TimeText>().ToList();
        var converted = times.Select(time => time.Day).OfType<long>().Distinct().Select(EventTime.Date).ToList();
        var left = times.Select(time => time.Numbers).OfType<(int First, int Second, int)>().Distinct().ToList();
        if (converted.Count >= 3 && left.Count >= 3 && converted.TrueForAll(date => date.Day <= 12)
            && converted.DistinctBy(date => date.Month).Count() > converted.DistinctBy(date => date.Day).Count()
            && left.TrueForAll(date => Math.Max(date.First, date.Second) > 12))
        {
            plan.Ask(new Doubt(
                $"A spreadsheet seems to have swapped day and month in part of {plan.Quote(column)}: its dates up to "
                    + "the 12th are converted, "
                + "and the others are text. It is best to load the till's own export. Otherwise, how are the others "
                + "written?",
                [DayFirst, MonthFirst]));
        }
    }

    /// <summary>
    /// Several days of one month are far likelier than one day of several months, unless that is the first, as in a
    /// monthly report.
    /// </summary>
    private static DayOrder OrderOfOneMonth(Plan plan, Evidence evidence, int column)
    {
        var dates = evidence.Whole(column).Select(cell => TimeParser.Parse(cell.Row[cell.Column])?.Numbers)
            .OfType<(int First, int Second, int Third)>().ToHashSet();
        bool IsOneMonth(Func<(int First, int Second, int Third), int> month) =>
            dates.Count >= DaysThatShowAMonth && dates.DistinctBy(date => (month(date), date.Third)).Count() == 1
                && month(dates.First()) != 1;
        var order = IsOneMonth(date => date.Second) ? DayOrder.Dmy : IsOneMonth(date => date.First) ? DayOrder.Mdy
            : default;
        if (order != default)
        {
            plan.Warnings.Add(
                $"Dates in {plan.Quote(column)} are read {(order == DayOrder.Dmy ? "day" : "month")} first, as they "
                + "then lie in one month.");
        }

        return order;
    }

    /// <summary>
    /// A spreadsheet that was set to American dates would have left out the leading zeros, so they must be there.
    /// </summary>
    private static DayOrder OrderOfLanguage(Plan plan, Evidence evidence, int column)
    {
        static bool HasShortPart(string date) => date is [_, '/' or '-', ..] or [_, _, '/' or '-', _, '/' or '-', ..];
        if (!Vocabulary.IsDayFirstLanguage(plan.Header.Names) || evidence.Values(column).Exists(HasShortPart))
        {
            return default;
        }

        plan.Warnings.Add($"Dates in {plan.Quote(column)} are read day first, as is usual in the table's language.");
        return DayOrder.Dmy;
    }

    private static DayOrder OrderInName(string key) =>
        key.Contains("ddmm", StringComparison.Ordinal) ? DayOrder.Dmy
        : key.Contains("mmdd", StringComparison.Ordinal) ? DayOrder.Mdy
        : default;

    /// <summary>
    /// For day first, or against it. Rows of one day are one voice, so it reads on to the end unless several days
    /// agree.
    /// </summary>
    private static Vote CountOrders(IEnumerable<(Row Row, int Column)> cells)
    {
        var vote = new Vote();
        var seen = new HashSet<(int, int, int)>();
        var last = "";
        foreach (var (row, column) in cells.Where(cell => !cell.Row[cell.Column].SequenceEqual(last)))
        {
            last = row[column].ToString();
            if (TimeParser.Parse(last) is { Numbers: { } numbers } time && seen.Add(numbers)
                && (time.DayUnder(DayOrder.Dmy), time.DayUnder(DayOrder.Mdy)) is var (dayFirst, monthFirst)
                    && dayFirst != monthFirst
                && vote.Add(dayFirst is not null && monthFirst is not null ? null : dayFirst is not null, last))
            {
                break;
            }
        }

        return vote;
    }

    /// <summary>
    /// In 25-03-01 the year may come first. Then the last number varies like a day, and the first hardly at all.
    /// </summary>
    private static bool IsYearFirst(Plan plan, Evidence evidence, int column, char separator)
    {
        HashSet<int> firsts = [], thirds = [];
        var example = "";
        foreach (var (row, place) in evidence.Whole(column))
        {
            if (TimeParser.Parse(row[place]) is { Numbers: var (first, _, third) } time)
            {
                firsts.Add(first);
                thirds.Add(third);
                example = example.Length == 0 ? row[place].ToString() : example;
                if (time.DayUnder(DayOrder.Ymd) is null || first < 13 || firsts.Max() - firsts.Min() > 5)
                {
                    return false;
                }
            }
        }

        var isYearFirst = thirds.Count > firsts.Count + 1;
        if (!isYearFirst && separator == '-' && firsts.Max() > thirds.Min() + 5 && thirds.Min() < 15)
        {
            plan.Ask(new Doubt($"'{example}' in {plan.Quote(column)} could be day first or year first. Which is it?",
                [DayFirst, new Answer("Year first").Setting("date_order", DayOrder.Ymd)]));
        }

        return isYearFirst;
    }
}
