namespace LiveInsight.Views;

/// <summary>
/// One delta of one stored view. Deltas are only added and later merged, so a commit never updates a row, a late event is
/// one more delta, and a query adds up what it finds.
/// </summary>
internal static class ViewRow
{
    public const int MostDimensions = 6;
    public const int MostSums = 4;

    private static readonly ColumnList List = new();

    public static readonly Column View = List.Whole("view_id");
    public static readonly Column Revision = List.Whole("revision");

    /// <summary>1 when compaction wrote the row.</summary>
    public static readonly Column Merged = List.Whole("merged");

    /// <summary>Wall-clock seconds since 1970.</summary>
    public static readonly Column Start = List.Whole("local_start");

    /// <summary>Tells apart the two passes of a repeated hour; 0 for days and months.</summary>
    public static readonly Column UtcOffset = List.Whole("utc_offset");

    public static readonly Column TimeZone = List.Whole("time_zone");
    public static readonly Column[] Dimensions = [.. Enumerable.Range(1, MostDimensions).Select(number => List.Whole($"d{number}"))];
    public static readonly Column[] Sums = [.. Enumerable.Range(1, MostSums).Select(number => List.Whole($"s{number}"))];
    public static readonly Column Rows = List.Whole("row_count");
    public static readonly Column Groups = List.Whole("group_count");
    public static readonly Column Flagged = List.Whole("flagged_count");
    public static readonly Column Maximum = List.Whole("maximum", ColumnTraits.Optional);

    public static readonly TableSchema Schema = new("view_rows", List.All);

    /// <summary>What rows must share to be merged.</summary>
    public static readonly Column[] Key = [View, Start, UtcOffset, TimeZone, .. Dimensions];

    public static readonly Migrations Migrations = new("views", new Migration("""
        CREATE TABLE view_rows (
            view_id BIGINT, revision BIGINT, merged SPARSE 0, local_start BIGINT, utc_offset SPARSE 0, time_zone BIGINT,
            d1 BIGINT, d2 SPARSE 0, d3 SPARSE 0, d4 SPARSE 0, d5 SPARSE 0, d6 SPARSE 0, s1 BIGINT, s2 SPARSE 0, s3 SPARSE 0, s4 BIGINT,
            row_count BIGINT, group_count BIGINT, flagged_count BIGINT, maximum BIGINT);
        CREATE TABLE stored_views (view_id BIGINT, dataset TEXT, dimensions TEXT, window_name TEXT)
        """)
    {
        Indexes = ["view_rows (view_id, local_start)", "view_rows (revision)"],
    });
}
