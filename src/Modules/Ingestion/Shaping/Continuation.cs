namespace LiveInsight.Ingestion;

/// <summary>Fills the cells that an order's further rows leave blank from the row above.</summary>
/// <param name="transaction">The column of the order's id, which a further row repeats or leaves blank; -1 if there is
/// none.</param>
/// <param name="time">The column of its date.</param>
/// <param name="columns">The columns that are filled.</param>
internal sealed class Continuation(int transaction, int time, IEnumerable<int> columns)
{
    private readonly int[] filled =
        [.. columns.Append(transaction).Append(time).Where(column => column >= 0).Distinct()];

    /// <inheritdoc cref="Plan.ItemColumns"/>
    public int[] Item { get; init; } = [];

    /// <param name="above">The first row of the order so far, which this keeps up.</param>
    public void Fill(Row row, ref Row? above)
    {
        if (above?.Header != row.Header || !Continues(row, above))
        {
            above = row.Copy();
            return;
        }

        foreach (var column in filled)
        {
            if (Words.IsBlankValue(row[column]))
            {
                row.Set(column, above[column], above.IsNumber(column));
            }
        }
    }

    private bool Continues(Row row, Row first) => row[transaction].IsEmpty
        ? row[time].IsEmpty && row.Width > 1 && (Item.Length == 0 || Item.Any(column => !row[column].IsEmpty))
            && !row.ToArray().Any(cell => Words.IsTotal(cell))
        : row[transaction].SequenceEqual(first[transaction]);
}
