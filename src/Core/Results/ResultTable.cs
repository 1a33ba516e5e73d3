namespace LiveInsight.Core;

/// <summary>Rows for a person or a program. Cells are null, string, bool, long, int, decimal, double or DateTimeOffset.</summary>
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
}
