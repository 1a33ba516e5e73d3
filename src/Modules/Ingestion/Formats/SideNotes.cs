namespace LiveInsight.Ingestion;

/// <summary>
/// Finds the cells that people write beside a table: past an empty column, and on far fewer rows than the table has.
/// </summary>
internal sealed class SideNotes
{
    private const int FewestColumns = 2;

    private readonly List<long> filled = [];

    public void Count(Row row)
    {
        for (int column = 0, width = row.Width; column < width; column++)
        {
            if (column == filled.Count)
            {
                filled.Add(0);
            }

            filled[column] += row[column].IsEmpty ? 0 : 1;
        }
    }

    /// <summary>
    /// Takes the notes off the table's first rows, and gives the number of columns that are left; null if there are no
    /// notes.
    /// </summary>
    public int? Remove(List<Row> first)
    {
        var fullest = filled.DefaultIfEmpty().Max();
        bool IsOfTable(long rows) => rows * 3 > fullest * 2;
        var gap = filled.IndexOf(0, filled.FindLastIndex(IsOfTable) + 1);
        if (gap < 0 || filled.Count(IsOfTable) < FewestColumns)
        {
            return null;
        }

        first.ForEach(row => row.Resize(Math.Min(row.Count, gap)));
        return gap;
    }
}
