namespace LiveInsight.Ingestion;

/// <summary>
/// Marks the rows of a record that states its whole transaction, and so replaces an earlier version of it.
/// </summary>
internal sealed class VersionMarker
{
    private bool hasStarted;

    /// <summary>
    /// A message with nested lines is a version, and so is an order's one row that says when it last changed.
    /// </summary>
    public static bool IsVersion(RowMapper mapper, Row row)
    {
        var plan = mapper.Plan;
        if (row.Header.LinesPrefix is null)
        {
            return mapper.IsOrderWithUpdates;
        }

        // The first Avro schema let one transaction travel in several messages, and had no "partial" to say so.
        var isPartial = plan.Has(Field.Partial)
            ? Words.FlagOf(mapper.Cells[Field.Partial]) == true
            : plan.Has(Field.Occurrence);
        var namesOneTransaction = plan.ColumnOf(Field.Transaction) is >= 0 and var column
            && !plan.Header.IsLine(column);
        return namesOneTransaction && !isPartial && plan.Instructions.Lines != LineRule.Add;
    }

    public void StartRecord() => hasStarted = false;

    /// <param name="continuesAbove">
    /// A row with the id and <c>updated_at</c> of the one above belongs to the same version.
    /// </param>
    public void Mark(ColumnBatch batch, int first, bool continuesAbove)
    {
        for (var row = first; row < batch.Count; row++)
        {
            hasStarted |= continuesAbove && row > 0
                && batch[SaleLine.UpdatedAt, row] == batch[SaleLine.UpdatedAt, row - 1]
                && batch.GetText(SaleLine.Transaction, row) == batch.GetText(SaleLine.Transaction, row - 1);
            batch[SaleLine.Statement, row] = (long)(hasStarted ? Statement.ContinuesVersion : Statement.StartsVersion);
            hasStarted = true;
        }
    }
}
