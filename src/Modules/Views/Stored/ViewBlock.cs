namespace LiveInsight.Views;

/// <summary>
/// A row of <c>view_blocks</c>: some cells of one view and one period, packed into bytes. A busy hour has nearly as
/// many cells as lines, and both databases spend far longer on a row of twelve numbers than on twenty more bytes in a
/// row.
/// </summary>
internal static class ViewBlock
{
    private static readonly ColumnList List = new();

    public static readonly Column View = List.Whole("view_id");
    public static readonly Column Period = List.Whole("period");

    /// <summary>The earliest and the latest <see cref="ViewCell.Start"/>.</summary>
    public static readonly Column FirstStart = List.Whole("first_start");
    public static readonly Column LastStart = List.Whole("last_start");

    /// <summary>The latest of its cells'.</summary>
    public static readonly Column Revision = List.Whole("revision");

    /// <summary>1 when a merge wrote it.</summary>
    public static readonly Column Merged = List.Whole("merged");

    public static readonly Column Count = List.Whole("cell_count");
    public static readonly Column Cells = List.Bytes("cells");

    public static readonly TableSchema Schema = new("view_blocks", List.All);

    /// <summary>The second step frees every stored view, so that each is filled again from history.</summary>
    public static readonly Migrations Migrations = new(
        "views",
        new Migration("""
            CREATE TABLE view_rows (view_id BIGINT);
            CREATE TABLE stored_views (view_id BIGINT, dataset TEXT, dimensions TEXT, window_name TEXT)
            """),
        new Migration($"""
            DROP TABLE view_rows;
            UPDATE stored_views SET dataset = NULL;
            CREATE TABLE view_blocks (
                view_id BIGINT, period BIGINT, first_start BIGINT, last_start BIGINT, revision BIGINT, merged BIGINT,
                cell_count BIGINT, cells {Migration.Packed})
            """)
        {
            Indexes = ["view_blocks (view_id, period)", "view_blocks (revision)"],
        });
}
