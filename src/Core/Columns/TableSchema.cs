namespace LiveInsight.Core;

/// <summary>A table that is written and read in <see cref="ColumnBatch"/>es.</summary>
internal class TableSchema(string table, IReadOnlyList<Column> columns)
{
    public string Table { get; } = table;

    public IReadOnlyList<Column> Columns { get; } = columns;

    /// <summary>The columns of the SQL table, in its order.</summary>
    public IReadOnlyList<Column> Stored { get; } = [.. columns.Where(column => column.IsStored)];

    public Column? Find(string name) => Columns.FirstOrDefault(column => column.Name == name);
}
