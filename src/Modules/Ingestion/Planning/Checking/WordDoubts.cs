namespace LiveInsight.Ingestion;

/// <summary>The last check of the words that say whether a row counts: its status and its type.</summary>
internal static class WordDoubts
{
    private const int MostWordsAsked = 8;

    /// <summary>
    /// Takes the best named status, and with it any other that is plainly one, such as the payment's beside the
    /// order's.
    /// </summary>
    public static void MatchStatus(Plan plan, Candidates candidates, Evidence evidence)
    {
        var statuses = plan.NewStatuses();
        bool HasKnownWords(int column) => Statuses.IsFlag(plan.Header.Keys[column])
            ? evidence.Mostly(column, value => Words.FlagOf(value) is not null || statuses.Of(value) is not null,
                ifEmpty: true)
            : evidence.Values(column).Exists(value => statuses.Of(value) is not null);

        // "State" and "Estado" also name a part of an address.
        bool IsOnlyEverStatus(int column) => plan.Header.Keys[column].Contains("statu", StringComparison.Ordinal);
        var named = candidates.For(Field.Status).Where(source => source.Rank < Meaning.Composed).ToList();
        var known = named.FindAll(source => HasKnownWords(source.Column));

        // A column called "refunded" may hold words in place of amounts.
        known.AddRange(candidates.For(Field.Refunded).Where(source =>
            evidence.Values(source.Column).TrueForAll(word => statuses.Of(word) is not null)
            && evidence.Sample.Any(row => Statuses.IsCancelled(row[source.Column]))));
        if ((known.FirstOrDefault() ?? named.Find(source => IsOnlyEverStatus(source.Column))) is { } first)
        {
            plan.Sources[Field.Status] =
                first with { Addends = [.. known.Skip(1).Select(source => new Addend(source.Column, 1))] };
        }
        else if (candidates.For(Field.Status)
            .FirstOrDefault(source => evidence.Mostly(source.Column, value => statuses.Of(value) is not null)
            && (!source.Marks.HasFlag(Marks.Later) || source.Marks.HasFlag(Marks.Paid))) is { } composed)
        {
            plan.Sources[Field.Status] = composed;
        }
    }

    public static void Raise(Plan plan, Candidates candidates, Evidence evidence)
    {
        if (!evidence.IsWhole || plan.Holds != Holds.Sales)
        {
            return;
        }

        var statuses = plan.NewStatuses();
        if (plan.Sources.TryGetValue(Field.Status, out var status))
        {
            var isFlag = Statuses.IsFlag(plan.Header.Keys[status.Column]);
            var unknown = WordsIn(plan, status.Column, evidence).Where(word => statuses.Of(word, isFlag) is null);
            AskOf(plan, status.Column, unknown, holdsStreams: true);
        }

        if (plan.IsPlain || plan.Layout is { IsComplete: false })
        {
            return;
        }

        if (plan.Sources.TryGetValue(Field.Type, out var type) && !SaleLabels.IsFlag(plan))
        {
            // In a day book, a payment beside the sales is not one more.
            var words = WordsIn(plan, type.Column, evidence, row => MayHaveMoney(plan, row));
            var hasSales = plan.Layout is null && words.Exists(word => Letters.Key(word) is "sale" or "sales");
            bool IsInDoubt(string word) => Words.TypeOf(word) is null
                ? !Words.Is(Topic.CellNoSale, word)
                : hasSales && Letters.Key(word) is "payment" or "receipt" or "purchase" or "order";
            AskOf(plan, type.Column, words.Where(word => statuses.Stated(word) is null && IsInDoubt(word)),
                holdsStreams: false);
        }

        if (plan.Layout is null && !plan.Instructions.Mentions(Field.Status))
        {
            AskOfUnreadStatus(plan, candidates, evidence, statuses);
        }
    }

    /// <summary>A row with a blank amount, and nothing else to take one from, cannot move revenue.</summary>
    private static bool MayHaveMoney(Plan plan, Row row) =>
        plan.Has(Field.UnitPrice) || plan.Has(Field.OrderTotal)
            || !plan.Sources.TryGetValue(Field.Amount, out var amount)
        || amount.Columns.Any(column => !Words.IsBlankValue(row[column]));

    private static List<string> WordsIn(Plan plan, int column, Evidence evidence, Func<Row, bool>? matters = null)
    {
        var words = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var seen = words.GetAlternateLookup<ReadOnlySpan<char>>();
        var rows = evidence.Own()
            .Where(row => !Words.IsBlankValue(row[column]) && plan.IsLine(row) && matters?.Invoke(row) != false);
        foreach (var row in rows.TakeWhile(_ => words.Count < 200))
        {
            seen.Add(row[column]);
        }

        return [.. words.Where(word => !Words.MentionsTotal(word))];
    }

    /// <summary>A word as it can stand in a list of words.</summary>
    private static string Listed(string word) => Words.Shown(word).Replace(",", "", StringComparison.Ordinal);

    private static void AskOf(Plan plan, int column, IEnumerable<string> words, bool holdsStreams)
    {
        var name = plan.Header.Names[column] == RowRules.TypeColumn ? "The type" : plan.Quote(column);
        foreach (var word in words.Take(MostWordsAsked).Select(Listed))
        {
            plan.Raise(new Doubt($"{name} says '{word}' on some rows. Are those sales?",
            [
                new Answer("No, leave them out").Setting("not_counted", word),
                new Answer("Yes, count them").Setting("counted", word),
            ]), holdsStreams);
        }
    }

    /// <summary>A column that is not read says, of rows that count, that they were cancelled or returned.</summary>
    private static void AskOfUnreadStatus(Plan plan, Candidates candidates, Evidence evidence, Statuses statuses)
    {
        var read = plan.Sources.GetValueOrDefault(Field.Status);
        int[] signed = [plan.ColumnOf(Field.Amount), plan.ColumnOf(Field.Quantity), plan.ColumnOf(Field.OrderTotal)];
        bool Counts(Row row) => !signed.Any(column => NumberText.Parse(row[column])?.Value <= 0)
            && !(read?.Columns ?? []).Any(column => statuses.Of(row[column],
                Statuses.IsFlag(plan.Header.Keys[column])) is SaleStatus.NotCounted or SaleStatus.Refunded);
        foreach (var column in candidates.Unused.Where(column => evidence.Distinct(column) is > 0 and <= 12))
        {
            var (key, name) = (plan.Header.Keys[column], candidates.NameOf(column));
            var isFlag = Statuses.IsFlag(key) && (name.As(Field.Refunded)
                ?? name.As(Field.Status)) is { IsLoose: false } && !name.Marks.HasFlag(Marks.Summed)
                && evidence.Values(column).TrueForAll(value => Words.FlagOf(value) is not null)
                    && !evidence.Mostly(column, value => value.Length > 1 && char.IsDigit(value[0]));
            bool Cancels(Row row) => isFlag ? Words.FlagOf(row[column]) == true : Statuses.IsCancelled(row[column]);
            if (evidence.Sample.FirstOrDefault(row => Cancels(row) && Counts(row)) is { } example)
            {
                var without = read is null ? "" : plan.Spell(read);
                var leaving = new Answer("No, leave them out")
                    .Mapping(Field.Status, $"{without}{(read is null ? "" : " + ")}{plan.Header.Names[column]}");
                var others = WordsIn(plan, column, evidence).FindAll(word => statuses.Of(word, isFlag) is null);
                plan.Check(new Doubt(
                    $"{plan.Quote(column)} says '{Words.Shown(example[column])}' on some rows, and is not read. Do "
                    + "those count?",
                [
                    new Answer("Yes, count them").Mapping(Field.Status, without),
                    others.Count == 0 ? leaving : leaving.Setting("counted", string.Join(',', others.Select(Listed))),
                ]));
                return;
            }
        }
    }
}
