namespace LiveInsight.Ingestion;

/// <summary>
/// Matches the columns that say which sale a row is about. A wrong one would merge sales or replace them, so each must
/// also behave as its name says.
/// </summary>
internal static class KeyMatcher
{
    private const int MostTills = 200;
    private const int MostLinesOfReceipt = 20;

    public static void Match(Plan plan, Candidates candidates, Evidence evidence)
    {
        if (plan.IsOpen(Field.Transaction) && !plan.IsPinnedAbsent(Field.Transaction)
            && (NamedReceipt(plan, candidates, evidence) ?? UnnamedReceipt(plan, candidates, evidence)) is { } receipt)
        {
            plan.Sources[Field.Transaction] = receipt;
        }

        var receipts = plan.Sources.ContainsKey(Field.Transaction)
            ? Receipts(plan, plan.ColumnOf(Field.Transaction), evidence) : null;
        int ValuesIn(Row[] rows, int column) =>
            rows.Select(row => row[column].ToString()).Where(cell => cell.Length > 0).Distinct().Count();
        Take(Field.Till, source => evidence.Distinct(source.Column) <= MostTills
            && !evidence.Mostly(source.Column, value =>
                NumberText.Parse(value) is { } number && number.Value % 1 != 0));
        Take(Field.LineId, source =>
            source.Rank == 0 || receipts?.TrueForAll(rows => ValuesIn(rows, source.Column) == rows.Length) == true);
        Take(Field.UpdatedAt, source => receipts is not null
            && evidence.Mostly(source.Column, value => TimeParser.Parse(value) is { HasDate: true }));

        void Take(Field field, Func<Source, bool> behaves)
        {
            if (!plan.IsPinnedAbsent(field) && candidates.For(field)
                .FirstOrDefault(source => source.Rank < Meaning.Composed && behaves(source)) is { } found)
            {
                plan.Sources[field] = found;
            }
        }
    }

    /// <summary>
    /// A spreadsheet rounds long ids to 5E+17, which would make one transaction of each day. A layout's next choice
    /// of column is taken instead, if it has one.
    /// </summary>
    public static void ReplaceRoundedIds(Plan plan, Evidence evidence)
    {
        static bool IsRounded(string id) =>
            id.Contains("E+", StringComparison.Ordinal) && NumberText.Parse(id) is not null;
        if (plan.Sources.GetValueOrDefault(Field.Transaction) is not { IsFromUser: false, Column: var column }
            || !evidence.IsWhole || !evidence.Mostly(column, IsRounded)
            || evidence.Distinct(column) * MostLinesOfReceipt > evidence.Sample.Count)
        {
            return;
        }

        plan.Sources.Remove(Field.Transaction);
        plan.Warnings.Add($"A spreadsheet has rounded the ids in {plan.Quote(column)}, so they are not read.");
        var choices =
            plan.Instructions.Map.GetValueOrDefault(Field.Transaction, "").Split('|').Select(plan.Header.Find);
        if (choices.FirstOrDefault(other => other >= 0 && other != column, -1) is >= 0 and var next)
        {
            plan.Sources[Field.Transaction] = new Source(next, "the ids that are whole") { IsStated = true };
        }
    }

    /// <summary>The rows that share a column's value and their day.</summary>
    public static List<Row[]> Receipts(Plan plan, int column, Evidence evidence) =>
    [
        .. evidence.Sample.Where(row => !Words.IsBlankValue(row[column]))
            .GroupBy(row => (row[column].ToString(), row[plan.ColumnOf(Field.Store)].ToString(), Moment(plan, row)))
                .Select(rows => rows.ToArray()),
    ];

    private static string Moment(Plan plan, Row row) =>
        $"{row[plan.ColumnOf(Field.Date)]} {row[plan.ColumnOf(Field.Time)]}";

    private static Source? NamedReceipt(Plan plan, Candidates candidates, Evidence evidence)
    {
        // "Transaction" may also hold the words sale and refund, and "Order total" money.
        bool IsNumbering(Source source) => evidence.Mostly(source.Column,
            value => value.Any(char.IsAsciiDigit) || (candidates.NameOf(source.Column).IsId && value.Length > 0)
                || source.Rank == 0 && Words.TypeOf(value) is null,
            ifEmpty: !source.IsLoose);
        bool IsFilled(Source source) =>
            evidence.Sample.Count(row => Words.IsBlankValue(row[source.Column])) * 2 <= evidence.Sample.Count;
        var named = candidates.All(Field.Transaction).Where(IsNumbering)
            .Where(source => source.Rank < Meaning.Composed
                || (IsFilled(source) && NumbersReceipts(plan, source.Column, evidence)))
            .Where(source => !source.IsLoose || candidates.NameOf(source.Column).IsId)
            .OrderBy(source => !IsFilled(source)).ToList();
        if (named.Count < 2)
        {
            return named.FirstOrDefault();
        }

        // An id that no two rows share, beside one that the rows of a moment do share, numbers the lines.
        bool Groups(Source source) => Receipts(plan, source.Column, evidence).Exists(rows => rows.Length > 1);
        var grouping = Groups(named[0]) ? null : named.Find(source =>
            IsFilled(source) && Groups(source) && NumbersReceipts(plan, source.Column, evidence));
        return grouping is null ? named[0]
            : grouping with { Evidence = $"lines share it, and {plan.Quote(named[0].Column)} differs for each" };
    }

    /// <summary>Nearly every value belongs to one moment.</summary>
    private static bool NumbersReceipts(Plan plan, int column, Evidence evidence) =>
        evidence.Distinct(column) * 10 >= Receipts(plan, column, evidence).Count * 8;

    private static Source? UnnamedReceipt(Plan plan, Candidates candidates, Evidence evidence)
    {
        var time = plan.ColumnOf(Field.Time);
        var hasClock = time >= 0 && evidence.Mostly(time, value => TimeParser.Parse(value)?.Clock > 0);
        foreach (var column in candidates.Unused.Where(column =>
            time >= 0 && (candidates.IsUnknown(column) || candidates.NameOf(column).Is(Topic.Id))))
        {
            var isCode = evidence.Mostly(column, value =>
                value.Any(char.IsAsciiDigit) && !value.AsSpan().ContainsAny(" .,:/"));
            var receipts = isCode ? Receipts(plan, column, evidence) : [];
            var lines = receipts.Sum(rows => rows.Length);

            // Its rows stand together, at one moment, and it never comes back.
            var runs = 1 + evidence.Sample.Zip(evidence.Sample.Skip(1))
                .Count(pair => !pair.First[column].SequenceEqual(pair.Second[column]));
            if (receipts.Count < 2 || lines == receipts.Count || receipts.Count * 15 < lines
                || runs * 19 > evidence.Distinct(column) * 20
                || !NumbersReceipts(plan, column, evidence))
            {
                continue;
            }

            if (hasClock || candidates.NameOf(column).Is(Topic.Id))
            {
                return new Source(column, "the rows of one moment share it");
            }

            plan.Warnings.Add(
                $"{plan.Quote(column)} looks like a receipt number, and is not read. If it is one, map it to "
                + "transaction.");
        }

        return null;
    }
}
