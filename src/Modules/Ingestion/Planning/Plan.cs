namespace LiveInsight.Ingestion;

/// <summary>How to read a table: every decision, made before its first record is.</summary>
internal sealed class Plan(Header header, Instructions instructions)
{
    public Header Header { get; } = header;

    public Instructions Instructions { get; } = instructions;

    public Layout? Layout { get; init; }

    public OwnFields Own { get; init; } = OwnFields.None;

    public StatusSettings StatusSettings { get; init; } = new();

    /// <summary>It is for messages, whose sender nobody can ask a question.</summary>
    public bool IsStreamed { get; init; }

    /// <summary>How the last table with this header was read.</summary>
    public Recollection? Earlier { get; init; }

    /// <summary>What the user said of this header, now or earlier. Null if the plan is not to be remembered.</summary>
    public ReadOptions? Corrections { get; set; }

    public Holds Holds { get; set; }

    public SortedDictionary<Field, Source> Sources { get; } = [];

    public Dictionary<Field, string> Constants { get; } = new(instructions.Set);

    /// <summary>By column.</summary>
    public Dictionary<int, DecimalMark> DecimalMarks { get; } = [];

    public DayOrder DayOrder { get; set; }

    /// <summary>Seconds ahead of UTC of the times that show no offset, if their column's name gives one.</summary>
    public int? Offset { get; set; }

    public AmountIs AmountIs { get; set; } = instructions.AmountIs ?? default;

    public PriceIs PriceIs { get; set; } = instructions.PriceIs ?? default;

    public Portion DiscountIs { get; set; } = instructions.DiscountIs ?? default;

    public Portion TaxIs { get; set; } = instructions.TaxIs ?? default;

    /// <summary>The orders' totals show that a rate of tax is added to the lines.</summary>
    public bool TaxIsOnTop { get; set; }

    /// <summary>The source of the order's total leaves out shipping and tips.</summary>
    public bool OrderTotalIsGoods { get; set; }

    /// <summary>
    /// Shipping and tips have columns of their own, so an order's total counts also where it is more than its lines.
    /// </summary>
    public bool OrderTotalStands { get; set; }

    /// <summary>An order's shipping, tip or fee stands on each of its lines.</summary>
    public bool ChargesRepeat { get; set; }

    /// <summary>
    /// It writes returns with a negative amount, so a positive one is no return whatever its quantity.
    /// </summary>
    public bool SignsAmounts { get; set; }

    /// <summary>It is a stock ledger, in which a row with no quantity going out is a delivery.</summary>
    public bool SalesHaveQuantity { get; set; }

    /// <summary>It has units, and every amount is 0.</summary>
    public bool HasNoMoney { get; set; }

    /// <summary>
    /// Its rows showed how each figure stands to the others, so its reading can answer the doubts of a later table.
    /// </summary>
    public bool IsMoneyConclusive { get; set; }

    /// <summary>The currency of amounts that show none.</summary>
    public string? Currency { get; set; }

    /// <summary>Its columns have the fields' own names, so they mean just what those do.</summary>
    public bool IsPlain { get; set; }

    /// <summary>Refunds have no rows of their own, so a sale that is marked as refunded nets to nothing.</summary>
    public bool DropsRefunded { get; set; }

    /// <summary>The rows that are lines have this value in this column; the others sum them up.</summary>
    public (int Column, string Value)? LineRows { get; set; }

    public FirstPayments? FirstPayments { get; set; }

    /// <summary>It rests on the values at hand, so a stream plans again for its next message.</summary>
    public bool IsProvisional { get; set; }

    /// <summary>The time of a stock count that states none.</summary>
    public DateTimeOffset? CountedAt { get; set; }

    public List<string> Notes { get; } = [];

    /// <summary>The notes that are told on loading too.</summary>
    public List<string> Warnings { get; } = [];

    public RefusalException? Refusal { get; set; }

    public List<Doubt> Doubts { get; } = [];

    /// <summary>A doubt is about whether the table holds records at all.</summary>
    public bool IsLacking { get; private set; }

    public bool HasMoney => Has(Field.Amount) || Has(Field.UnitPrice) || Has(Field.OrderTotal);

    /// <summary>The columns that describe a line's item, which a row of sums leaves blank.</summary>
    public int[] ItemColumns =>
        [.. new[] { Field.Product, Field.Sku, Field.Category, Field.UnitPrice }.Select(ColumnOf).Where(at => at >= 0)];

    public bool HasOrderFields =>
        ChargesRepeat || Fields.OfOrder.Any(part => part != Field.Shipping && Sources.ContainsKey(part));

    public bool Has(Field field) => Sources.ContainsKey(field) || Constants.ContainsKey(field);

    /// <summary>Still to be matched: neither found nor spoken for.</summary>
    public bool IsOpen(Field field) => !Has(field) && Instructions.Map.GetValueOrDefault(field) != "";

    public bool Uses(int column) => Sources.Values.Any(source => source.Columns.Contains(column));

    public int ColumnOf(Field field) => Sources.GetValueOrDefault(field)?.Column ?? -1;

    public Statuses NewStatuses() => new([.. Instructions.Statuses, StatusSettings]);

    public string NameOf(Field field) => Own.NameOf(field) ?? field.Name();

    /// <summary>A column's name, quoted for a message.</summary>
    public string Quote(int column) => $"'{Words.Shown(Header.Names[column])}'";

    public string Quote(Source source) => source.Addends.Count == 0 ? Quote(source.Column) : $"'{Spell(source)}'";

    /// <summary>As the right side of <c>--map</c>.</summary>
    public string Spell(Source source) => ColumnSums.Spell(Header, source);

    /// <summary>The option that maps a field to a column, ready to type.</summary>
    public string MapOption(Field field, int column) =>
        new Answer("").Mapping(field, Words.Shown(Header.Names[column])).Options;

    public string ListColumns() => Header.IsMissing
        ? $"It has no header, so its columns are 1 to {Header.Count}."
        : $"Its columns are: {string.Join(", ", Header.Names.Take(40).Select(name => Words.Shown(name)))}.";

    /// <summary>False for a row that only repeats other rows, or sums them up.</summary>
    public bool IsLine(Row row) =>
        (LineRows is not var (column, value) || row[column].Equals(value, StringComparison.OrdinalIgnoreCase))
        && FirstPayments?.IsFirst(row) != false;

    /// <summary>
    /// The last table with this header had no such column, and its sales would get other keys if this one did.
    /// </summary>
    public bool IsPinnedAbsent(Field field) => Earlier?.Lacks(field) == true;

    /// <summary>Raises a doubt that refuses a file, and rejects a message.</summary>
    public void Ask(Doubt doubt) => Raise(doubt, holdsStreams: true);

    /// <summary>Raises a doubt that refuses a file. A message is read as it stands, with a warning.</summary>
    public void Check(Doubt doubt) => Raise(doubt, holdsStreams: false);

    public void Raise(Doubt doubt, bool holdsStreams)
    {
        if (IsStreamed && !holdsStreams)
        {
            Warnings.Add(doubt.Describe());
        }
        else if (!Doubts.Exists(other => other.Answers.Count > 0 && other.Answers.Select(answer => answer.Options)
            .SequenceEqual(doubt.Answers.Select(answer => answer.Options))))
        {
            Doubts.Add(doubt);
        }
    }

    /// <summary>
    /// Raises a doubt for which a sheet of a workbook is passed over, and a table by itself is refused.
    /// </summary>
    public void Lacks(Doubt doubt)
    {
        Doubts.Add(doubt);
        IsLacking = true;
    }

    public void DropDoubts()
    {
        Doubts.Clear();
        IsLacking = false;
    }

    /// <exception cref="DoubtException">With all its doubts at once.</exception>
    public void RefuseIfInDoubt()
    {
        if (Doubts.Count > 0)
        {
            var message = Doubt.Describe(Doubts);
            throw IsLacking ? new UnrecognisedException($"{message} {ListColumns()}", [.. Doubts])
                : new DoubtException(message, [.. Doubts]);
        }
    }
}
