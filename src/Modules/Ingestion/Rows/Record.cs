namespace LiveInsight.Ingestion;

/// <summary>A line or a message: one row, a row for each of its nested lines, or the reason why it has none.</summary>
internal sealed class Record
{
    private readonly List<Row> rows = [];

    public int Count { get; private set; }

    public long Position { get; private set; }

    public string? Problem { get; private set; }

    public Row this[int index] => rows[index];

    public void Start(long position) => (Count, Position, Problem) = (0, position, null);

    public void Fail(string problem) => (Count, Problem) = (0, problem);

    public Row AddRow()
    {
        if (Count == rows.Count)
        {
            rows.Add(new Row());
        }

        var row = rows[Count++];
        row.Clear();
        return row;
    }
}
