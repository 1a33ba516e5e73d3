namespace LiveInsight.Views;

/// <summary>
/// One delta of one row of a stored view. Cells are only added and later merged, so a commit updates nothing, a late
/// event is one more cell, and a query adds up what it finds. They are stored packed, in <see cref="ViewBlock"/>s.
/// </summary>
internal static class ViewCell
{
    public const int MostDimensions = 6;
    /// <summary>Only the sums that have values take memory or room, so this can be raised freely.</summary>
    public const int MostSums = 32;

    private const int FirstSums = 4;

    private static readonly ColumnList List = new();

    public static readonly Column View = List.Whole("view_id", ColumnTraits.Transient);

    /// <summary>The first day of the cell's month, or for a window shorter than a day, its day.</summary>
    public static readonly Column Period = List.Whole("period", ColumnTraits.Transient);

    /// <summary>Wall-clock seconds since 1970.</summary>
    public static readonly Column Start = List.Whole("local_start");

    /// <summary>Tells apart the two passes of a repeated hour; 0 for days and months.</summary>
    public static readonly Column UtcOffset = List.Whole("utc_offset");

    public static readonly Column TimeZone = List.Whole("time_zone");
    public static readonly Column[] Dimensions =
        [.. Enumerable.Range(1, MostDimensions).Select(number => List.Whole($"d{number}"))];
    private static readonly Column[] EarlySums =
        [.. Enumerable.Range(1, FirstSums).Select(number => List.Whole($"s{number}"))];
    public static readonly Column Rows = List.Whole("row_count");
    public static readonly Column Groups = List.Whole("group_count");
    private static readonly Column FirstFlag = List.Whole("flagged_count");
    public static readonly Column Maximum = List.Whole("maximum", ColumnTraits.Optional);

    /// <summary>Packed only by a merge. Until then the block's own revision stands for every cell.</summary>
    public static readonly Column Revision = List.Whole("revision");

    /// <summary>
    /// The largest value that was taken out. A maximum cannot be subtracted, so one that is no larger than this is in
    /// doubt.
    /// </summary>
    public static readonly Column RemovedMaximum = List.Whole("removed_maximum", ColumnTraits.Optional);

    /// <summary>The counts of groups that have each of <see cref="Facts.Flags"/>.</summary>
    public static readonly Column[] Flags = [FirstFlag, List.Whole("second_flagged_count")];

    public static readonly Column[] Sums =
        [.. EarlySums,
            .. Enumerable.Range(FirstSums + 1, MostSums - FirstSums).Select(number => List.Whole($"s{number}"))];

    /// <summary>Added up when cells are merged.</summary>
    public static readonly Column[] Counts = [Rows, Groups, .. Flags];

    /// <summary>The largest stands when cells are merged.</summary>
    public static readonly Column[] Maxima = [Maximum, RemovedMaximum, Revision];

    /// <summary>The order of the stored columns is part of the data format: add at the end.</summary>
    public static readonly TableSchema Schema = new("view_cells", List.All);

    /// <summary>What cells must share to be merged.</summary>
    public static readonly Column[] Key = [View, Period, Start, UtcOffset, TimeZone, .. Dimensions];
}
