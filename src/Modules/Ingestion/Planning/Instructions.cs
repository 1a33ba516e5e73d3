namespace LiveInsight.Ingestion;

internal enum AmountIs
{
    Billed,
    BeforeTax,
    BeforeDiscount,
    BeforeBoth,
}

internal enum PriceIs
{
    BeforeTax,
    WithTax,
}

/// <summary>How a discount or a tax is stated.</summary>
internal enum Portion
{
    Amount,
    PerUnit,
    Fraction,
    Percent,
}

/// <summary>The unit that amounts are written in.</summary>
internal enum MoneyIn
{
    Units,
    Cents,
}

internal enum Negatives
{
    Keep,
    Reject,
}

/// <summary>
/// What the user or a layout says about a table, checked. Whatever is null is worked out from the table.
/// </summary>
internal sealed record Instructions
{
    private static readonly string[] Rules =
    [
        "amount_is", "price_is", "discount_is", "tax_is", "negatives", "decimal_mark", "date_order", "encoding",
        "counted", "not_counted", "lines", "grain", "cells", "money_in", "sheet",
    ];

    /// <summary>Field to column. An empty column leaves the field out.</summary>
    public Dictionary<Field, string> Map { get; private init; } = [];

    public Dictionary<Field, string> Set { get; private init; } = [];

    public AmountIs? AmountIs { get; private init; }

    public PriceIs? PriceIs { get; private init; }

    public Portion? DiscountIs { get; private init; }

    public Portion? TaxIs { get; private init; }

    public Negatives? Negatives { get; private init; }

    public DecimalMark? DecimalMark { get; private init; }

    public DayOrder? DayOrder { get; private init; }

    public string? Encoding { get; private init; }

    /// <summary>Further words for a status, the user's before a layout's.</summary>
    public IReadOnlyList<StatusSettings> Statuses { get; private init; } = [];

    /// <summary>Whether a file's lines replace or add to the transactions that are stored.</summary>
    public LineRule? Lines { get; private init; }

    /// <summary>What one row is.</summary>
    public Grain? Grain { get; private init; }

    /// <summary>What the cells hold, in a table with a column for each product or each day.</summary>
    public Field? Cells { get; private init; }

    public MoneyIn? MoneyIn { get; private init; }

    /// <summary>The one sheet of a workbook to read, or <see cref="TableChoice.AllSheets"/>.</summary>
    public string? Sheet { get; private init; }

    public static Instructions From(
        IReadOnlyDictionary<string, string> map, IReadOnlyDictionary<string, string> set, DateOrder? order)
    {
        string? Rule(string name) =>
            set.FirstOrDefault(pair => pair.Key.Equals(name, StringComparison.OrdinalIgnoreCase)).Value?.Trim();
        T? Choice<T>(string name, params T[] choices)
            where T : struct, Enum
        {
            var words = (choices.Length > 0 ? choices : Enum.GetValues<T>())
                .ToDictionary(choice => Fields.Spell(choice), StringComparer.OrdinalIgnoreCase);
            return Rule(name) is not { } word ? null
                : words.TryGetValue(word == "," ? "comma" : word == "." ? "point" : word, out var choice) ? choice
                : throw new UsageException(Nearest.Unknown(name, word, words.Keys));
        }

        List<string> Listed(string name) => [.. Rule(name)?.Split(',', StringSplitOptions.RemoveEmptyEntries) ?? []];

        if (Rule("encoding") is { } encoding)
        {
            Encodings.Named(encoding);
        }

        var ordered = new Instructions
        {
            Map = ByField(map, []),
            DayOrder = order is null ? null : order == DateOrder.Dmy
            ? Ingestion.DayOrder.Dmy
            : Ingestion.DayOrder.Mdy
        };
        return set.Count == 0 ? ordered : ordered with
        {
            Set = ByField(set.Where(pair => !Rules.Contains(pair.Key, StringComparer.OrdinalIgnoreCase)), Rules),
            AmountIs = Choice<AmountIs>("amount_is"),
            PriceIs = Choice<PriceIs>("price_is"),
            DiscountIs = Choice<Portion>("discount_is"),
            TaxIs = Choice<Portion>("tax_is"),
            Negatives = Choice<Negatives>("negatives"),
            DecimalMark = Choice("decimal_mark", Ingestion.DecimalMark.Point, Ingestion.DecimalMark.Comma),
            DayOrder = Choice("date_order", Ingestion.DayOrder.Dmy, Ingestion.DayOrder.Mdy, Ingestion.DayOrder.Ymd)
                ?? ordered.DayOrder,
            Encoding = Rule("encoding"),
            Statuses = [new StatusSettings { Counted = Listed("counted"), NotCounted = Listed("not_counted") }],
            Lines = Choice<LineRule>("lines"),
            Grain = Choice<Grain>("grain"),
            Cells = Choice("cells", Field.Quantity, Field.Amount),
            MoneyIn = Choice<MoneyIn>("money_in"),
            Sheet = Rule("sheet"),
        };
    }

    /// <summary>These instructions, and the other's where these say nothing.</summary>
    public Instructions Over(Instructions other) => new()
    {
        Map = Map.Concat(other.Map.Where(pair => !Mentions(pair.Key))).ToDictionary(),
        Set = Set.Concat(other.Set.Where(pair => !Mentions(pair.Key))).ToDictionary(),
        AmountIs = AmountIs ?? (Map.ContainsKey(Field.Amount) ? null : other.AmountIs),
        PriceIs = PriceIs ?? other.PriceIs,
        DiscountIs = DiscountIs ?? other.DiscountIs,
        TaxIs = TaxIs ?? other.TaxIs,
        Negatives = Negatives ?? other.Negatives,
        DecimalMark = DecimalMark ?? other.DecimalMark,
        DayOrder = DayOrder ?? other.DayOrder,
        Encoding = Encoding ?? other.Encoding,
        Statuses = [.. Statuses, .. other.Statuses],
        Lines = Lines ?? other.Lines,
        Grain = Grain ?? other.Grain,
        Cells = Cells ?? other.Cells,
        MoneyIn = MoneyIn ?? other.MoneyIn,
        Sheet = Sheet ?? other.Sheet,
    };

    public bool Mentions(Field field) => Map.ContainsKey(field) || Set.ContainsKey(field);

    private static Dictionary<Field, string> ByField(
        IEnumerable<KeyValuePair<string, string>> pairs, string[] otherNames)
    {
        var fields = new Dictionary<Field, string>();
        foreach (var (name, value) in pairs)
        {
            var field = Fields.Find(name)
                ?? throw new UsageException(Nearest.Unknown("field", name, Fields.AllNames.Concat(otherNames)));
            fields[field] = value.Trim();
        }

        return fields;
    }
}
