namespace LiveInsight.Core;

internal enum SaleType
{
    NotStated,
    Sale,
    Return,

    /// <summary>A line of a return that has lines of both signs. Its own sign stands.</summary>
    Exchange,
}

/// <summary>What one row of a report is. The numbers are stored.</summary>
internal enum Grain
{
    Line = 0,
    Order = 1,
    Payment = 2,

    /// <summary>A period's total, which is keyed by its time and dimensions.</summary>
    Period = 3,
}

/// <summary>What a row says of its transaction.</summary>
internal enum Statement
{
    /// <summary>A flat line. On a stream it adds to its transaction; a file's lines are judged together.</summary>
    Line = 0,

    /// <summary>The first row of a message that states whole transactions.</summary>
    StartsVersion = 1,

    /// <summary>A further row of that message.</summary>
    ContinuesVersion = 2,
}

/// <summary>
/// Where a line's cells came from, so that a zone, the calendar or reference data can be applied again. The bits are
/// stored.
/// </summary>
[Flags]
internal enum Provenance : long
{
    None = 0,

    /// <summary>Its time came with an offset, as an epoch, or from its arrival.</summary>
    Instant = 1,

    /// <summary>The source named its zone.</summary>
    StatedZone = 2,

    /// <summary>It has a date and no time of day.</summary>
    DateOnly = 4,

    StatedKind = 8,

    /// <summary>Its date is a business date, so a time in the small hours belongs to the next morning.</summary>
    BusinessDate = 32,

    /// <summary>That has moved it on by a day.</summary>
    NextMorning = 64,

    /// <summary>Its zone is that of its source's settings, which only its store's own zone overrides.</summary>
    SourceZone = 128,

    /// <summary>No zone was set, so it keeps the offset that its time was written with.</summary>
    OffsetZone = 256,

    /// <summary>It is a total for the calendar month that starts on its date.</summary>
    WholeMonth = 512,

    /// <summary>It is a total for the seven days that start on its date.</summary>
    WeekFromDate = 1024,

    /// <summary>It is a total for the seven days that end on its date.</summary>
    WeekToDate = 2048,

    /// <summary>
    /// Shifted left by a field's place in <see cref="SaleLine.Fields"/>: reference data filled that field.
    /// </summary>
    Supplied = 1 << 12,
}

/// <summary>
/// The names in <see cref="SaleLine.Kind"/>. Every kind is in revenue; only goods are ranked and reordered.
/// </summary>
internal static class LineKinds
{
    public const string Goods = "goods";
    public const string Shipping = "shipping";
    public const string GiftCard = "gift card";
    public const string Fee = "fee";

    public static readonly IReadOnlyList<string> All = [Goods, Shipping, GiftCard, Fee];
}
