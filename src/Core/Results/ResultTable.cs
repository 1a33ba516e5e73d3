namespace LiveInsight.Core;

/// <summary>
/// Rows for a person or a program. Cells are null, string, bool, long, int, decimal, double or DateTimeOffset.
/// </summary>
internal sealed record ResultTable(IReadOnlyList<string> Columns, IReadOnlyList<object?[]> Rows)
{
    public const string WindowStart = "window_start";

    /// <summary>-1 when there is no such column.</summary>
    public int IndexOf(string column)
    {
        for (var index = 0; index < Columns.Count; index++)
        {
            if (Columns[index] == column)
            {
                return index;
            }
        }

        return -1;
    }

    /// <summary>A row's cell; null too when there is no such column.</summary>
    public object? Cell(object?[] row, string column) => IndexOf(column) is >= 0 and var index ? row[index] : null;

    public decimal? Number(object?[] row, string column) => Cell(row, column) switch
    {
        decimal exact => exact,
        long whole => whole,
        int whole => whole,
        double real when double.IsFinite(real) => (decimal)real,
        _ => null,
    };

    public string? Text(object?[] row, string column) => Cell(row, column) as string;

    /// <summary>The same rows with one more column.</summary>
    public ResultTable With(string column, Func<object?[], object?> cell) =>
        new([.. Columns, column], [.. Rows.Select(row => (object?[])[.. row, cell(row)])]);

    public ResultTable Select(IReadOnlyList<string> columns)
    {
        var places = columns.Select(IndexOf).ToArray();
        return new(columns, [.. Rows.Select(row => Array.ConvertAll(places, place => place < 0 ? null : row[place]))]);
    }
}
