namespace LiveInsight.Ingestion;

/// <summary>Applies what is remembered of a header to the next table that has it.</summary>
internal sealed class Recollection(RememberedReading reading)
{
    /// <summary>
    /// These rules belong to the header. Constants, the encoding and the like belong to one file. The order of dates
    /// and the decimal mark only answer a doubt: a file that shows otherwise is read as it shows.
    /// </summary>
    public static readonly string[] Rules =
    [
        "amount_is", "price_is", "discount_is", "tax_is", "negatives", "counted", "not_counted", "grain", "count_is",
        "money_in",
    ];

    /// <summary>One of these that turned up later would give the same sales other keys.</summary>
    private static readonly Field[] KeyFields = [Field.Transaction, Field.Store, Field.Till, Field.LineId];

    public RememberedReading Reading { get; } = reading;

    private ReadingChoices Corrections => Reading.Corrections;

    private ReadingChoices Settled => Reading.Settled;

    public static string IdOf(Header header) =>
        $"{KeyHash.Of(string.Join('\n', header.Keys.Order(StringComparer.Ordinal))):x16}";

    /// <summary>Null for a plan that leaves nothing to remember.</summary>
    public static RememberedReading? Of(Plan plan, string file, DateTimeOffset now)
    {
        if (plan.Corrections is not { } options)
        {
            return null;
        }

        var corrections = new ReadingChoices(
            options.Map.ToDictionary(pair => pair.Key.Trim().ToLowerInvariant(), pair => pair.Value),
            options.Set.Where(pair => Rules.Contains(pair.Key, StringComparer.OrdinalIgnoreCase))
                .ToDictionary(pair => pair.Key.ToLowerInvariant(), pair => pair.Value));
        var settled = new ReadingChoices(plan is { Layout: null, IsPlain: false, Holds: Holds.Sales }
            ? SettledColumns(plan) : [], SettledRules(plan));
        foreach (var (rule, value) in plan.Earlier?.Settled.Set ?? [])
        {
            settled.Set.TryAdd(rule, value);
        }

        return corrections.Map.Count + corrections.Set.Count + settled.Map.Count + settled.Set.Count == 0
            ? null
            : new RememberedReading(IdOf(plan.Header), plan.Header.Names, file, now, corrections, settled);
    }

    /// <summary>
    /// The options with the corrections under them. A column that the options name is no longer read as anything else.
    /// </summary>
    public ReadOptions Under(ReadOptions options)
    {
        bool Mentions(string name) =>
            options.Map.Keys.Concat(options.Set.Keys).Contains(name, StringComparer.OrdinalIgnoreCase);
        var changesTotal = Mentions("amount") || Mentions("order_total");
        var listed = options.Set.Where(pair => Answer.IsList(pair.Key)).SelectMany(pair => pair.Value.Split(','))
            .ToList();
        var remembered = new Answer("")
        {
            Map = Corrections.Map.Where(pair =>
                !Mentions(pair.Key) && (pair.Value == "" || !options.Map.Values.Contains(pair.Value))).ToDictionary(),
            Set = Corrections.Set.Where(pair =>
                Answer.IsList(pair.Key) || !(Mentions(pair.Key) || (changesTotal && pair.Key == "amount_is")))
                .ToDictionary(pair => pair.Key, pair =>
                    Answer.IsList(pair.Key) ? string.Join(',', pair.Value.Split(',').Except(listed)) : pair.Value),
        };
        return remembered.Over(options);
    }

    /// <summary>
    /// Tells the user of the corrections that apply although they were not given this time; null if there are none.
    /// </summary>
    public string? Describe(ReadOptions options)
    {
        var all = Under(options);
        var added = new Answer("")
        {
            Map = all.Map.Except(options.Map).ToDictionary(),
            Set = all.Set.Except(options.Set).ToDictionary()
        };
        return added.Map.Count + added.Set.Count == 0
            ? null
            : $"It is read with what you said of {Reading.File}, which has the same columns. 'liveinsight readings' "
            + "lists that, and can forget it.";
    }

    /// <summary>Gives a plan the columns, other than money, that the last table was read from.</summary>
    public void Pin(Plan plan)
    {
        var changesTime = plan.Instructions.Mentions(Field.Time) || plan.Instructions.Mentions(Field.Date);
        var open = Settled.Map.Select(pair => (Field: Fields.Find(pair.Key), Columns: pair.Value))
            .Where(pair => pair.Field is { } field && plan.IsOpen(field) && !Figures.IsMoney(field)
                && !(changesTime && field is Field.Time or Field.Date))
            .Select(pair => (Field: pair.Field!.Value,
                Source: ColumnSums.Find(plan.Header, pair.Columns, "as the last file with this header", out _)))
            .Where(pair => pair.Source is not null && !pair.Source.Columns.Any(plan.Uses)).ToList();
        open.ForEach(pair => plan.Sources[pair.Field] = pair.Source! with { IsStated = false });
    }

    public bool Lacks(Field field) => Settled.Map.GetValueOrDefault(field.Name()) == "";

    public bool IsAmount(Plan plan, int column) =>
        Settled.Map.GetValueOrDefault(Field.Amount.Name()) == plan.Header.Names[column];

    /// <summary>The answer that the last table showed to be the right one, if it did.</summary>
    public Answer? AnswerTo(Doubt doubt)
    {
        bool Agrees(Answer answer) => answer.Set.All(pair => Settled.Set.GetValueOrDefault(pair.Key) == pair.Value)
            && (answer.Map.Count == 0 || Settled.Set.ContainsKey("amount_is"))
            && answer.Map.All(pair => Settled.Map.GetValueOrDefault(pair.Key, "") == pair.Value);
        return doubt.Answers.Where(Agrees).ToList() is [var only] ? only : null;
    }

    private static Dictionary<string, string> SettledColumns(Plan plan) => plan.Sources
        .Where(source => !source.Key.IsSpare()).Select(source => (source.Key, Columns: plan.Spell(source.Value)))
        .Concat(KeyFields.Where(field => !plan.Has(field) && !plan.Instructions.Mentions(field))
            .Select(field => (Key: field, Columns: "")))
        .ToDictionary(pair => pair.Key.Name(), pair => pair.Columns);

    private static Dictionary<string, string> SettledRules(Plan plan)
    {
        var marks = plan.DecimalMarks.Values.Where(mark => mark >= DecimalMark.Point).Distinct().ToList();
        (string Rule, Enum Value, bool IsKnown)[] rules =
        [
            ("amount_is", plan.AmountIs, plan.IsMoneyConclusive),
            ("price_is", plan.PriceIs, plan.IsMoneyConclusive && (plan.Has(Field.Tax) || plan.Has(Field.OrderTax))),
            ("discount_is", plan.DiscountIs, plan.IsMoneyConclusive && plan.Has(Field.Discount)),
            ("date_order", plan.DayOrder, plan.DayOrder != DayOrder.Unsettled),
            ("decimal_mark", marks.FirstOrDefault(),
                marks.Count == 1 && (!plan.IsPlain || plan.Instructions.DecimalMark is not null)),
        ];
        return rules.Where(rule => rule.IsKnown).ToDictionary(rule => rule.Rule, rule => Fields.Spell(rule.Value));
    }
}
