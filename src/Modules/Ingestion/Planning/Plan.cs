namespace LiveInsight.Ingestion;

/// <summary>A table is not about anything that LiveInsight reads. In a workbook or an archive, such a table is passed over.</summary>
internal sealed class UnrecognisedException(string message) : RefusalException(message);

/// <summary>The column that a field is read from, and why.</summary>
internal sealed record Source(int Column, string Evidence)
{
    public Marks Marks { get; init; }

    public IReadOnlyList<Addend> Addends { get; init; } = [];

    public IEnumerable<int> Columns => Addends.Select(addend => addend.Column).Prepend(Column);

    /// <summary>The user or a layout chose it.</summary>
    public bool IsStated { get; init; }
}

/// <summary>How to read a table: every decision, made before its first record is.</summary>
internal sealed class Plan(Header header, Instructions instructions)
{
    public Header Header { get; } = header;

    public Instructions Instructions { get; } = instructions;

    public Layout? Layout { get; init; }

    public OwnFields Own { get; init; } = OwnFields.None;

    public StatusSettings StatusSettings { get; init; } = new();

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

    /// <summary>The currency of amounts that show none.</summary>
    public string? Currency { get; set; }

    /// <summary>Its columns have the fields' own names, so they mean just what those do.</summary>
    public bool IsPlain { get; set; }

    /// <summary>Refunds have no rows of their own, so a sale that is marked as refunded nets to nothing.</summary>
    public bool DropsRefunded { get; set; }

    /// <summary>The rows that are lines have this value in this column; the others sum them up.</summary>
    public (int Column, string Value)? LineRows { get; set; }

    /// <summary>It rests on the values at hand, so a stream plans again for its next message.</summary>
    public bool IsProvisional { get; set; }

    /// <summary>The time of a stock count that states none.</summary>
    public DateTimeOffset? CountedAt { get; set; }

    public List<string> Notes { get; } = [];

    /// <summary>The notes that are told on loading too.</summary>
    public List<string> Warnings { get; } = [];

    public RefusalException? Refusal { get; set; }

    public bool HasOrderFields => Fields.OfOrder.Any(part => part != Field.Shipping && Sources.ContainsKey(part));

    public bool Has(Field field) => Sources.ContainsKey(field) || Constants.ContainsKey(field);

    /// <summary>Still to be matched: neither found nor spoken for.</summary>
    public bool IsOpen(Field field) => !Has(field) && Instructions.Map.GetValueOrDefault(field) != "";

    public bool Uses(int column) => Sources.Values.Any(source => source.Columns.Contains(column));

    public int ColumnOf(Field field) => Sources.GetValueOrDefault(field)?.Column ?? -1;

    public Statuses NewStatuses() => new([.. Instructions.Statuses, StatusSettings]);

    public string NameOf(Field field) => Own.NameOf(field) ?? field.Name();

    /// <summary>A column's name, quoted for a message.</summary>
    public string Quote(int column) => $"'{Words.Shown(Header.Names[column])}'";

    /// <summary>The option that maps a field to a column, ready to type.</summary>
    public string MapOption(Field field, int column) =>
        Words.Shown(Header.Names[column]) is var name && name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '.')
        ? $"--map {field.Name()}={name}"
        : $"--map \"{field.Name()}={name}\"";
}
