namespace LiveInsight.Ingestion;

/// <summary>
/// A table of cells under a header row, with whatever people put around one: titles, blank rows, the header again.
/// </summary>
internal abstract class GridTable(string name, string format, HeaderFinder finder) : Table(name, format)
{
    private long headerPosition;
    private int? beforeNotes;

    /// <summary>The fewest cells that a row may have.</summary>
    protected int Narrowest { get; set; }

    /// <summary>
    /// Cells cannot slip into the next column, so one past the header is a note and no sign of damage.
    /// </summary>
    protected bool HasFixedColumns { get; init; }

    protected void LeaveOutNotes(int? columns)
    {
        beforeNotes = columns;
        Warnings.AddRange(columns is null
            ? []
            : [$"The cells past its empty column {columns + 1} are taken as notes, and are not read."]);
    }

    protected void Use(FoundHeader found, IReadOnlyList<long> positions) =>
        (Header, headerPosition) = (found.Header, found.Index < 0 ? 0 : positions[found.Index]);

    /// <summary>
    /// False for what is no record. A later header replaces the current one, as in exports that were joined.
    /// </summary>
    protected bool Admit(Record record, ref Header header)
    {
        if (record.Position <= headerPosition || record.Problem is not null)
        {
            return record.Position > headerPosition;
        }

        var row = record[0];
        if (row.Count > beforeNotes && row[beforeNotes.Value].IsEmpty)
        {
            row.Resize(beforeNotes.Value);
        }

        var width = row.Width;
        if (width == 0 || (width == 1 && row.Count < header.Count
            && row[0] is ['#', ' ', ..] or ['`', '`', '`', ..] or "\u001A" or "\0"))
        {
            return false;
        }

        if (!HasDigits(row) && finder.IsHeader(row))
        {
            var again = HeaderFinder.HeaderOf(row, header.FavoursPoint);
            header = again.Keys.SequenceEqual(Header!.Keys) ? Header : again;
            return false;
        }

        // The units under the names.
        if (record.Position == headerPosition + 1 && !header.IsMissing
            && row.ToArray().All(cell => cell.Length <= 12 && !cell.Any(char.IsDigit))
            && row.ToArray().Any(cell => cell is "%" || Currencies.TryFind(cell.AsSpan().Trim("()[]"), out _)))
        {
            return false;
        }

        row.Header = header;
        if (width > header.Count && HasFixedColumns && !header.IsMissing)
        {
            row.Resize(header.Count);
            return row.Width > 0;
        }

        if (width > header.Count || (header == Header && row.Count < Narrowest))
        {
            if (width < header.Count && row.ToArray().Any(cell => Words.IsTotal(cell)))
            {
                return false;
            }

            record.Fail(
                $"It has {(width > header.Count ? width : row.Count)} cells, where the table has {header.Count}. "
                + "Check that it is whole, and that cells which hold the separator are in quotes.");
        }

        return true;
    }

    /// <summary>Nearly every record has a cell that starts with a digit, and a header has none.</summary>
    private static bool HasDigits(Row row)
    {
        for (var column = 0; column < row.Count; column++)
        {
            if (row[column] is [>= '0' and <= '9', ..])
            {
                return true;
            }
        }

        return false;
    }
}
