namespace LiveInsight.Sources;

/// <summary>
/// Columns such as <c>is_void</c> and <c>deleted_at</c>, which take a row out of the books whatever its status says.
/// </summary>
internal static class VoidMarks
{
    public static bool AreSet(RowCells cells, SourceTable table) =>
        cells.Any(cell => IsSet(cell.Value) && IsMark(cell.Key, table));

    public static RowCells Without(RowCells cells, SourceTable table) => cells.Without(column => IsMark(column, table));

    /// <summary>The user who maps the status has said what decides.</summary>
    private static bool IsMark(string column, SourceTable table) =>
        !table.Options.Map.ContainsKey("status") && TableNames.MarksVoid(column);

    /// <summary>A zero date is how some tills write "never".</summary>
    private static bool IsSet(object? value) => value switch
    {
        bool flag => flag,
        decimal number => number != 0,
        string text when TableShape.IsDated(text) => string.CompareOrdinal(text, "1971") > 0,
        string text => text.Trim().ToLowerInvariant() is "true" or "t" or "yes" or "y" or "1",
        _ => false,
    };
}
