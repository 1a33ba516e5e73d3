namespace LiveInsight.Core;

/// <summary>Numbers a table's columns as they are declared.</summary>
internal sealed class ColumnList(IEnumerable<Column>? inherited = null)
{
    private readonly List<Column> columns = [.. inherited ?? []];

    public IReadOnlyList<Column> All => columns;

    public Column Name(string name, ColumnTraits traits = ColumnTraits.None) => Add(name, ColumnKind.Name, traits);

    public Column Exact(string name, ColumnTraits traits = ColumnTraits.None) => Add(name, ColumnKind.Exact, traits);

    public Column Whole(string name, ColumnTraits traits = ColumnTraits.None) => Add(name, ColumnKind.Whole, traits);

    public Column Text(string name, ColumnTraits traits = ColumnTraits.None) => Add(name, ColumnKind.Text, traits);

    public Column Bytes(string name) => Add(name, ColumnKind.Bytes, ColumnTraits.None);

    public Column Add(string name, ColumnKind kind, ColumnTraits traits, string? defaultName = null)
    {
        columns.Add(new Column(columns.Count, name, kind, traits) { DefaultName = defaultName });
        return columns[^1];
    }
}
