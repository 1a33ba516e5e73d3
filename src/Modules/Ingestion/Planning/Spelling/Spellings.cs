namespace LiveInsight.Ingestion;

/// <summary>Settles each column's decimal mark, reading on through the file until it is sure.</summary>
internal static class Spellings
{
    private const int EnoughCells = 5;

    public static void SettleNumbers(Plan plan, Evidence evidence, IEnumerable<int> columns)
    {
        var open = columns.Where(column => !plan.DecimalMarks.ContainsKey(column)).Distinct().ToList();
        if (!evidence.IsWhole)
        {
            open.ForEach(column => plan.DecimalMarks[column] = plan.Instructions.DecimalMark ?? Unshown(plan));
            return;
        }

        var votes = open.ToDictionary(column => column, column =>
            CountMarks(evidence.First.Select(row => (row, column))));
        var isPointFile = plan.Header.FavoursPoint && votes.Values.Any(vote => vote.For > 0)
            && votes.Values.All(vote => vote.Against == 0);
        foreach (var column in open)
        {
            // Whole numbers beside decimal points need no second look: a decimal comma among them would be rejected,
            // not misread.
            var vote = votes[column];
            var isSure = vote.IsSure || (vote.Against == 0 && vote.Doubts == 0
                && (isPointFile || (vote.Texts == 0 && vote.Cells > 0)));
            votes[column] = isSure || evidence.First.Count < Evidence.FirstRows ? vote
                : CountMarks(evidence.Whole(column));
        }

        foreach (var (column, vote) in votes.Where(pair => pair.Value.For + pair.Value.Against > 0))
        {
            var likelier = vote.For >= vote.Against ? DecimalMark.Point : DecimalMark.Comma;
            plan.DecimalMarks[column] = vote.IsSplit ? plan.Instructions.DecimalMark ?? likelier : likelier;
            if (vote.IsSplit && plan.Instructions.DecimalMark is null)
            {
                plan.Ask(new Doubt(
                    $"{plan.Quote(column)} has both decimal points ('{vote.ForExample}') and decimal commas "
                        + $"('{vote.AgainstExample}'). "
                    + "Which are right? The others will be rejected.",
                    [Mark("The points", DecimalMark.Point), Mark("The commas", DecimalMark.Comma)]));
            }
        }

        var shown = plan.DecimalMarks.Values.Where(mark => mark is DecimalMark.Point or DecimalMark.Comma).Distinct()
            .ToList();
        foreach (var (column, vote) in votes.Where(pair => pair.Value.For + pair.Value.Against == 0))
        {
            plan.DecimalMarks[column] = plan.Instructions.DecimalMark
                ?? FromOthers(plan, evidence, column, vote, shown.Count == 1 ? shown[0] : null);
        }
    }

    /// <summary>The one currency that the money columns show, in their names or their cells.</summary>
    public static void FindCurrency(Plan plan, Evidence evidence)
    {
        int[] columns = [.. new[] { Field.Amount, Field.UnitPrice, Field.OrderTotal }.Select(plan.ColumnOf)
            .Where(column => column >= 0)];
        var signed = columns.SelectMany(column => evidence.IsWhole ? evidence.Values(column) : [])
            .Where(value => !char.IsAsciiDigit(value[0]) || !char.IsAsciiDigit(value[^1]));
        var shown = signed.Where(value => value.Any(letter => char.IsLetter(letter) || char.IsSymbol(letter)))
            .Select(value => NumberText.Parse(value)).OfType<NumberText>()
            .Select(number => number.Currency).Distinct().ToList();
        plan.Currency = shown is [{ } only]
            ? only
            : columns.Select(column => Currencies.InName(plan.Header.Names[column]))
                .FirstOrDefault(code => code is not null);
    }

    private static DecimalMark Unshown(Plan plan) =>
        plan.Header.FavoursPoint ? DecimalMark.LikelyPoint : DecimalMark.Unsettled;

    /// <summary>For a column in which no number shows the mark.</summary>
    private static DecimalMark FromOthers(Plan plan, Evidence evidence, int column, Vote vote, DecimalMark? others)
    {
        if (vote.Doubt is not { } doubt)
        {
            return others ?? Unshown(plan);
        }

        // Quantities of 1.000 and 2.000 throughout are as likely weights as thousands, whatever the prices show.
        var own = NumberText.Parse(doubt)!.Value.Mark;
        var isQuantity = Vocabulary.Of(plan.Header.Names[column]).Any(meaning => meaning.Field == Field.Quantity);
        if (others is { } mark && !(isQuantity && vote.Doubts == vote.Texts && others != own))
        {
            return mark;
        }

        var grouping = own == DecimalMark.Point ? DecimalMark.Comma : DecimalMark.Point;
        var areThousands = isQuantity ? false : AreThousands(plan, evidence.Values(column), own);
        if (areThousands == true || (areThousands == false && own == DecimalMark.Point && plan.Header.FavoursPoint))
        {
            return areThousands == true ? grouping : own;
        }

        Answer[] answers = [Mark("Thousands", grouping), Mark("Decimals", own)];
        plan.Ask(new Doubt(
            $"'{doubt}' in {plan.Quote(column)} could have thousands or decimals, and no number in the file settles "
            + "it. Which has it?",
            isQuantity ? [answers[1], answers[0]] : answers));
        return isQuantity ? own : grouping;
    }

    /// <summary>
    /// For money whose every mark has three digits after it. False if nothing speaks for thousands, and null if
    /// something does.
    /// </summary>
    private static bool? AreThousands(Plan plan, List<string> cells, DecimalMark own)
    {
        var numbers = cells.Select(cell => NumberText.Parse(cell)).OfType<NumberText>().ToList();
        var marked = numbers.FindAll(number => number.IsAmbiguous);
        if (marked.Exists(number => number.Currency is "IDR" or "VND" or "KRW" or "JPY" or "CLP" or "COP" or "HUF")
            || Vocabulary.IsWholeMoneyLanguage(plan.Header.Names))
        {
            return true;
        }

        // A writer of three decimals gives them to small amounts too. One who separates cells by commas has no decimal
        // ones.
        var hasBare = numbers.Exists(number => number is { Mark: DecimalMark.Unsettled, Value: >= 100 and < 1000 });
        var isEastAsian = plan.Header.Names.Any(name => name.Any(letter => letter is >= '\u3040' and <= '\uD7AF'));
        if (own == DecimalMark.Comma
            && (isEastAsian || (marked.Count >= EnoughCells && (hasBare || plan.Header.FavoursPoint))))
        {
            return true;
        }

        var areRound = marked.TrueForAll(number => number.Value * 10 % 1 == 0)
            && !marked.TrueForAll(number => number.Value < 10 && number.Value % 1 == 0);
        return marked.Count >= EnoughCells && (hasBare || areRound) ? hasBare && !plan.Header.FavoursPoint ? true : null
            : false;
    }

    private static Answer Mark(string text, DecimalMark mark) => new Answer(text).Setting("decimal_mark", mark);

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
}
