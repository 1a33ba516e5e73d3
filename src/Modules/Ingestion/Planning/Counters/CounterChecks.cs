namespace LiveInsight.Ingestion;

/// <summary>Settles or refuses what would make a counter's figures add up wrongly.</summary>
internal static class CounterChecks
{
    private const int FewestRises = 24;

    /// <summary>Call it once the time is known.</summary>
    public static void Check(Plan plan, Evidence evidence)
    {
        if (plan.Sources.GetValueOrDefault(Field.Entries) is not { } entries)
        {
            return;
        }

        var name = plan.Header.Keys[entries.Column];
        if (plan.IsOpen(Field.CountIs) && ((string[])["cumulative", "running"]).Any(name.Contains))
        {
            plan.Constants[Field.CountIs] = DoorCount.RunningTotal;
        }

        if (evidence.IsWhole)
        {
            TellRowsApart(plan, evidence);
            AskIfRunningTotal(plan, evidence, entries.Column);
        }
    }

    private static IEnumerable<IGrouping<string, Row>> GroupBy(Plan plan, Evidence evidence, params Field[] fields)
    {
        var columns = fields.Select(plan.ColumnOf).Where(column => column >= 0).ToList();
        return evidence.Sample.GroupBy(row => string.Join('\n', columns.Select(column => row[column].ToString())));
    }

    /// <summary>Rows of one time would replace each other, unless what tells them apart is read as the door.</summary>
    private static void TellRowsApart(Plan plan, Evidence evidence)
    {
        var sameTime = GroupBy(plan, evidence, Field.Time, Field.Date, Field.Store, Field.Door, Field.Direction)
            .ToList();
        var splitting = Enumerable.Range(0, plan.Header.Count).FirstOrDefault(
            column => !plan.Uses(column) && Separates(sameTime, column, evidence), -1);
        if (splitting >= 0 && plan.IsOpen(Field.Door))
        {
            plan.Sources[Field.Door] = new Source(splitting, "it tells apart the rows of one time");
        }
        else if (splitting >= 0)
        {
            throw new RefusalException(
                $"Rows with the same time, store and door differ in {plan.Quote(splitting)}, and would replace each "
                + $"other. Say what tells them apart, as in {plan.MapOption(Field.Door, splitting)}.");
        }
    }

    private static void AskIfRunningTotal(Plan plan, Evidence evidence, int column)
    {
        decimal? FigureOf(Row row) => NumberText.Parse(row[column])?.Under(DecimalMark.Point);

        var series = GroupBy(plan, evidence, Field.Store, Field.Door, Field.Direction)
            .Select(door => door.Select(FigureOf).OfType<decimal>().ToList());

        // An export may list the latest first.
        if (plan.IsOpen(Field.CountIs)
            && series.Any(counts => IsRunningTotal(counts) || IsRunningTotal([.. Enumerable.Reverse(counts)])))
        {
            plan.Ask(new Doubt(
                $"{plan.Quote(column)} hardly ever falls, so it looks like a running total.",
                [
                    new Answer("It is the counter's total so far").Setting("count_is", DoorCount.RunningTotal),
                    new Answer("It is the people of each interval").Setting("count_is", DoorCount.Interval),
                ]));
        }
    }

    private static bool Separates(List<IGrouping<string, Row>> sameTime, int column, Evidence evidence)
    {
        var rows = sameTime.Sum(group => group.Count());
        var values = sameTime.SelectMany(group => group).DistinctBy(row => row[column].ToString()).Count();
        var isLabel = !evidence.IsNumeric(column)
            || (values * 2 <= rows && values <= sameTime.Max(group => group.Count()));
        return rows * 2 >= sameTime.Count * 3 && isLabel
            && sameTime.TrueForAll(group => group.DistinctBy(row => row[column].ToString()).Count() == group.Count());
    }

    /// <summary>
    /// It rises far more often than it falls, where a fall to less than a quarter may be a reset. A few readings are
    /// enough if they are large and their steps are small.
    /// </summary>
    private static bool IsRunningTotal(List<decimal> counts)
    {
        var steps = counts.Zip(counts.Skip(1), (from, to) => (From: from, To: to)).ToList();
        var (rises, falls) = (steps.Count(step => step.To > step.From), steps.Count(step => step.To < step.From));
        var resets = steps.Count(step => step.To < step.From / 4);
        var isMeter = rises >= 4 && falls == 0 && counts[0] >= 1_000 && counts[^1] - counts[0] < rises * counts[0] / 20;
        return isMeter || (rises >= FewestRises && (rises >= 10 * falls || (falls == resets && rises >= 5 * falls)));
    }
}
