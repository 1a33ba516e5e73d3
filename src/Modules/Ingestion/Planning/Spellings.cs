namespace LiveInsight.Ingestion;

/// <summary>Settles each column's decimal mark and the order of day and month, reading on through the file until they are sure.</summary>
internal static class Spellings
{
    // So that one mistyped cell cannot decide for a file.
    private const int EnoughVotes = 10;

    public static void SettleNumbers(Plan plan, Evidence evidence, IEnumerable<int> columns)
    {
        var open = columns.Where(column => !plan.DecimalMarks.ContainsKey(column)).Distinct().ToList();
        if (!evidence.IsWhole)
        {
            open.ForEach(column => plan.DecimalMarks[column] = plan.Instructions.DecimalMark ?? Unshown(plan));
            return;
        }

        var votes = open.ToDictionary(column => column, column => CountMarks(evidence.First.Select(row => (row, column))));
        var isPointFile = plan.Header.FavoursPoint && votes.Values.Any(vote => vote.For > 0) && votes.Values.All(vote => vote.Against == 0);
        foreach (var column in open)
        {
            // Whole numbers beside decimal points need no second look: a decimal comma among them would be rejected, not misread.
            var vote = votes[column];
            var isSure = vote.IsSure || (vote.Against == 0 && vote.Doubts == 0 && (isPointFile || (vote.Texts == 0 && vote.Cells > 0)));
            votes[column] = isSure || evidence.First.Count < Evidence.FirstRows ? vote : CountMarks(evidence.Whole(column));
        }

        foreach (var (column, vote) in votes.Where(pair => pair.Value.For + pair.Value.Against > 0))
        {
            plan.DecimalMarks[column] = vote.IsSplit && plan.Instructions.DecimalMark is null
                ? throw new RefusalException(
                    $"{plan.Quote(column)} has both decimal points ('{vote.ForExample}') and decimal commas ('{vote.AgainstExample}'). "
                    + "Mend the file, or pass --set decimal_mark=point or --set decimal_mark=comma to reject the others.")
                : vote.IsSplit ? plan.Instructions.DecimalMark!.Value
                : vote.For >= vote.Against ? DecimalMark.Point : DecimalMark.Comma;
        }

        var shown = plan.DecimalMarks.Values.Where(mark => mark is DecimalMark.Point or DecimalMark.Comma).Distinct().ToList();
        foreach (var (column, vote) in votes.Where(pair => pair.Value.For + pair.Value.Against == 0))
        {
            plan.DecimalMarks[column] = plan.Instructions.DecimalMark ?? FromOthers(plan, column, vote, shown.Count == 1 ? shown[0] : null);
        }
    }

    public static void SettleDates(Plan plan, Evidence evidence)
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
        if (evidence.IsWhole && times.Exists(time => time?.Numbers is not null) && times.Exists(time => time?.Day is not null))
        {
            RefuseHalfConverted(plan, evidence, column);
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
            throw new RefusalException(
                $"{plan.Quote(column)} has dates that are day first ('{vote.ForExample}') and month first ('{vote.AgainstExample}'). "
                + "Mend the file, or pass --date-order dmy or --date-order mdy to reject those that do not fit.");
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
        else if ((plan.DayOrder = usual != default ? usual : OrderInName(plan.Header.Keys[column])) == default && doubt is not null)
        {
            throw new RefusalException(
                $"'{doubt}' in {plan.Quote(column)} could be day first or month first, and no date in the file settles it. "
                + "Pass --date-order dmy or --date-order mdy.");
        }
    }

    /// <summary>The one currency that the money columns show, in their names or their cells.</summary>
    public static void FindCurrency(Plan plan, Evidence evidence)
    {
        int[] columns = [.. new[] { Field.Amount, Field.UnitPrice, Field.OrderTotal }.Select(plan.ColumnOf).Where(column => column >= 0)];
        var signed = columns.SelectMany(column => evidence.IsWhole ? evidence.Values(column) : [])
            .Where(value => !char.IsAsciiDigit(value[0]) || !char.IsAsciiDigit(value[^1]));
        var shown = signed.Where(value => value.Any(letter => char.IsLetter(letter) || char.IsSymbol(letter)))
            .Select(value => NumberText.Parse(value)).OfType<NumberText>()
            .Select(number => number.Currency).Distinct().ToList();
        plan.Currency = shown is [{ } only]
            ? only
            : columns.Select(column => Currencies.InName(plan.Header.Names[column])).FirstOrDefault(code => code is not null);
    }

    /// <summary>A spreadsheet set to the other order turns the days up to the 12th into wrong dates, and leaves the rest as text.</summary>
    private static void RefuseHalfConverted(Plan plan, Evidence evidence, int column)
    {
        var times = evidence.Sample.Select(row => TimeParser.Parse(row[column])).OfType<TimeText>().ToList();
        var converted = times.Select(time => time.Day).OfType<long>().Distinct().Select(EventTime.Date).ToList();
        var left = times.Select(time => time.Numbers).OfType<(int First, int Second, int)>().Distinct().ToList();
        if (converted.Count >= 3 && left.Count >= 3 && converted.TrueForAll(date => date.Day <= 12)
            && converted.DistinctBy(date => date.Month).Count() > converted.DistinctBy(date => date.Day).Count()
            && left.TrueForAll(date => Math.Max(date.First, date.Second) > 12))
        {
            throw new RefusalException(
                $"A spreadsheet seems to have swapped day and month in part of {plan.Quote(column)}: its dates up to the 12th are converted, "
                + "and the others are text. Load the till's own export, or pass --date-order dmy or --date-order mdy to take them as they are.");
        }
    }

    private static DecimalMark Unshown(Plan plan) => plan.Header.FavoursPoint ? DecimalMark.LikelyPoint : DecimalMark.Unsettled;

    private static DayOrder OrderInName(string key) =>
        key.Contains("ddmm", StringComparison.Ordinal) ? DayOrder.Dmy
        : key.Contains("mmdd", StringComparison.Ordinal) ? DayOrder.Mdy
        : default;

    /// <summary>For a column in which no number shows the mark.</summary>
    private static DecimalMark FromOthers(Plan plan, int column, Vote vote, DecimalMark? others)
    {
        if (vote.Doubt is not { } doubt)
        {
            return others ?? Unshown(plan);
        }

        // Quantities of 1.000 and 2.000 throughout are as likely weights as thousands, whatever the prices show.
        var own = NumberText.Parse(doubt)!.Value.Mark;
        var mayBeWeights = vote.Doubts == vote.Texts && others != own
            && Vocabulary.Of(plan.Header.Keys[column]).Any(meaning => meaning.Field == Field.Quantity);
        return others is { } mark && !mayBeWeights ? mark
            : own == DecimalMark.Point && plan.Header.FavoursPoint ? DecimalMark.Point
            : throw new RefusalException(
                $"'{doubt}' in {plan.Quote(column)} could have decimals or thousands, and no number in the file settles it. "
                + "Pass --set decimal_mark=point or --set decimal_mark=comma.");
    }

    /// <summary>For a decimal point, or against it.</summary>
    private static Vote CountMarks(IEnumerable<(Row Row, int Column)> cells)
    {
        var vote = new Vote();
        foreach (var (row, column) in cells)
        {
            var cell = row[column];
            vote.Cells += cell.IsEmpty ? 0 : 1;
            if (!cell.IsEmpty && !row.IsNumber(column))
            {
                vote.Texts++;
                if (cell.ContainsAny('.', ',') && NumberText.Parse(cell) is { Mark: not DecimalMark.Unsettled } number
                    && vote.Add(number.IsAmbiguous ? null : number.Mark == DecimalMark.Point, cell))
                {
                    break;
                }
            }
        }

        return vote;
    }

    /// <summary>For day first, or against it. Rows of one day are one voice, so it reads on to the end unless several days agree.</summary>
    private static Vote CountOrders(IEnumerable<(Row Row, int Column)> cells)
    {
        var vote = new Vote();
        var seen = new HashSet<(int, int, int)>();
        var last = "";
        foreach (var (row, column) in cells.Where(cell => !cell.Row[cell.Column].SequenceEqual(last)))
        {
            last = row[column].ToString();
            if (TimeParser.Parse(last) is { Numbers: { } numbers } time && seen.Add(numbers)
                && (time.DayUnder(DayOrder.Dmy), time.DayUnder(DayOrder.Mdy)) is var (dayFirst, monthFirst) && dayFirst != monthFirst
                && vote.Add(dayFirst is not null && monthFirst is not null ? null : dayFirst is not null, last))
            {
                break;
            }
        }

        return vote;
    }

    /// <summary>In 25-03-01 the year may come first. Then the last number varies like a day, and the first hardly at all.</summary>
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

        return thirds.Count > firsts.Count + 1 || (separator == '-' && firsts.Max() > thirds.Min() + 5 && thirds.Min() < 15
            ? throw new RefusalException(
                $"'{example}' in {plan.Quote(column)} could be day first or year first. Pass --date-order dmy or --set date_order=ymd.")
            : false);
    }

    private sealed class Vote
    {
        public int Cells { get; set; }

        public int Texts { get; set; }

        public int For { get; private set; }

        public int Against { get; private set; }

        public int Doubts { get; private set; }

        public string? ForExample { get; private set; }

        public string? AgainstExample { get; private set; }

        public string? Doubt { get; private set; }

        /// <summary>The losing side is too large to be slips of the hand.</summary>
        public bool IsSplit => Math.Min(For, Against) * 4 > Math.Max(For, Against);

        public bool IsSure => Math.Max(For, Against) >= EnoughVotes * (1 + (3 * Math.Min(For, Against)));

        /// <summary>Null is a cell that could be either. True once the vote is sure.</summary>
        public bool Add(bool? isFor, ReadOnlySpan<char> cell)
        {
            _ = isFor switch
            {
                true => (For++, ForExample ??= cell.ToString()),
                false => (Against++, AgainstExample ??= cell.ToString()),
                null => (Doubts++, Doubt ??= cell.ToString()),
            };
            return IsSure;
        }
    }
}
