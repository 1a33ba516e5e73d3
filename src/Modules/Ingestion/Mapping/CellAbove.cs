namespace LiveInsight.Ingestion;

/// <summary>
/// The last name that was written to a column. The lines of a receipt share most of theirs, which are then read only
/// once.
/// </summary>
internal sealed class CellAbove
{
    private readonly char[] spelled = new char[64];
    private int length;
    private ColumnBatch? writtenTo;
    private long key;
    private string? text;

    public bool TryRepeat(ReadOnlySpan<char> cell, ColumnBatch batch, Column column, int row)
    {
        if (cell.Length != length || batch != writtenTo || !cell.SequenceEqual(spelled.AsSpan(0, length)))
        {
            return false;
        }

        if (text is not null)
        {
            batch.Texts(column)[row] = text;
        }
        else if (key != NameKey.Unknown)
        {
            batch[column, row] = key;
        }

        return true;
    }

    public void Note(ReadOnlySpan<char> cell, ColumnBatch batch, Column column, int row)
    {
        (length, key) = (cell.TryCopyTo(spelled) ? cell.Length : 0, batch[column, row]);
        if (batch != writtenTo || column.Kind == ColumnKind.Text)
        {
            (writtenTo, text) = (batch, batch.GetText(column, row));
        }
    }
}
