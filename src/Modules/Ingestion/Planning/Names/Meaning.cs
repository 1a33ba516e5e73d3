namespace LiveInsight.Ingestion;

/// <summary>What a column's name says beside its field.</summary>
[Flags]
internal enum Marks
{
    None = 0,
    WithTax = 1 << 0,
    BeforeTax = 1 << 1,
    BeforeDiscount = 1 << 2,
    AfterDiscount = 1 << 3,

    /// <summary>Before discount to some, with tax to others.</summary>
    Gross = 1 << 4,

    /// <summary>After discount to some, before tax or after fees to others.</summary>
    Net = 1 << 5,
    Subtotal = 1 << 6,

    /// <summary>A grand total, or what is payable.</summary>
    Final = 1 << 7,
    Paid = 1 << 8,

    /// <summary>A word such as "value", which may be anything.</summary>
    Vague = 1 << 9,
    Rate = 1 << 10,
    Cents = 1 << 11,
    PerUnit = 1 << 12,
    Summed = 1 << 13,
    OfLine = 1 << 14,
    Sold = 1 << 15,

    /// <summary>"Number of".</summary>
    Count = 1 << 16,

    /// <summary>A value-added tax, which prices usually include.</summary>
    ValueAdded = 1 << 17,

    /// <summary>A moment after the sale, such as shipping.</summary>
    Later = 1 << 18,

    /// <summary>A moment that is no part of the sale, such as a birthday.</summary>
    Unrelated = 1 << 19,
}

/// <summary>
/// What a word can mean other than a field. The names, in snake case, start lines in the language files.
/// </summary>
internal enum Topic
{
    None,

    // Parts of longer names.
    Filler, Id, Name, Word,

    // Parts of a date.
    Period, Year, Month, Day, Hour,

    /// <summary>Billed on top of the goods and counted as revenue, such as a service charge.</summary>
    Surcharge,

    /// <summary>What was taken by one payment method.</summary>
    Tender,

    /// <summary>An adjustment of an adjustment, such as the tax on shipping.</summary>
    Aside,

    /// <summary>Known to be nothing that LiveInsight reads, such as profit or a postcode.</summary>
    Other,

    // Whole names that tell what kind of table it is.
    Transfers, Purchases, Account, Visits, Weather, Lines, Profit, Lifetime,

    // Words in cells.
    CellSale, CellReturn, CellNoSale, CellCounted, CellVoid, CellCancelled, CellRefunded, CellTotal, CellYes, CellNo,
    CellNot, CellPayment,
    CellDate, Months,
}

/// <param name="Rank">Lower is surer. 0 is the field's own name.</param>
internal readonly record struct Meaning(Field Field, int Rank, Marks Marks)
{
    /// <summary>From here on, the name was put together from known words.</summary>
    public const int Composed = 300;

    /// <summary>From here on, the name also has words that mean nothing.</summary>
    public const int Loose = 1000;

    public bool IsLoose => Rank >= Loose;
}

/// <summary>All that a column's name tells.</summary>
/// <param name="Meanings">The surest first.</param>
internal sealed record ColumnName(Meaning[] Meanings, Topic[] Topics, Marks Marks)
{
    public static readonly ColumnName Unknown = new([], [], Marks.None);

    /// <summary>It has a word such as "id" or "number".</summary>
    public bool IsId { get; init; }

    /// <summary>Every word in it is known.</summary>
    public bool IsUnderstood { get; init; }

    public bool Is(Topic topic) => Topics.Contains(topic);

    public Meaning? As(Field field) =>
        Array.FindIndex(Meanings, meaning => meaning.Field == field) is >= 0 and var index
        ? Meanings[index]
        : null;
}

internal static class MarkTests
{
    public static bool HasAny(this Marks marks, Marks any) => (marks & any) != 0;
}
