namespace LiveInsight.Sources;

/// <summary>What the columns of sources' tables mean, and which of their cells are kept.</summary>
internal sealed class SourceColumns(IColumnMeanings meanings)
{
    private readonly Dictionary<(long Table, string Column), string?> fields = [];

    /// <summary>In a table of lines, it is the item's.</summary>
    public static bool IsBareName(string column) => column.Equals("name", StringComparison.OrdinalIgnoreCase);

    public string? FieldOf(SourceTable table, string column)
    {
        if (!fields.TryGetValue((table.Key, column), out var field))
        {
            fields[(table.Key, column)] = field = meanings.FieldOf(column, table.Options.Reading);
        }

        return field;
    }

    /// <summary>Only what a sale can be read from, and nothing of a person's.</summary>
    public RowCells Storable(SourceTable table, RowCells cells)
    {
        var (shape, kept) = (table.Shape!, new RowCells());
        foreach (var (column, value) in cells)
        {
            var field = FieldOf(table, column);
            var relatesRows = shape.Key.Contains(column) || column == shape.Reference || TableNames.MarksVoid(column);
            if (field is "device" or "latitude" or "longitude")
            {
                continue;
            }

            if (field is not null)
            {
                kept[column] = value is string text ? meanings.Storable(field, text) : value;
            }
            else if (relatesRows || (shape.HasItems && IsBareName(column)) || MayBeRead(column, value))
            {
                kept[column] = value;
            }
        }

        return kept;
    }

    /// <summary>Dates and amounts are also found by their values, whatever their columns are called.</summary>
    private static bool MayBeRead(string column, object? value) => value is decimal { Scale: > 0 and <= 4 }
        || (TableShape.IsDated(value) && !TableNames.NamesBirthday(column));
}
