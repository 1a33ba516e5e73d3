namespace LiveInsight.Ingestion;

/// <summary>Lines with their orders' values, under the fields' own names.</summary>
internal sealed class JoinedTable : Table
{
    private readonly List<FieldValues> lines;
    private readonly bool[] areNumbers;

    public JoinedTable(List<FieldValues> lines)
        : base("orders and their lines", "two tables, joined")
    {
        this.lines = lines;
        Header = new Header([.. lines.SelectMany(line => line.Keys).Distinct()]);
        areNumbers = [.. Header.Names.Select(name => Fields.Find(name)?.IsNumber() == true)];
    }

    public override long ExpectedRows => lines.Count;

    public override IEnumerable<Record> Read(TextPlace from = default)
    {
        var record = new Record();
        foreach (var (index, line) in lines.Index())
        {
            record.Start(index + 1);
            var row = record.AddRow();
            row.Header = Header!;
            foreach (var (column, name) in Header!.Names.Index())
            {
                row.Add(line.GetValueOrDefault(name), areNumbers[column]);
            }

            Progress = (index + 1.0) / lines.Count;
            yield return record;
        }
    }
}
