using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Sales;

/// <summary>Tells what a source stated from what reference data filled in or renamed.</summary>
internal static class SuppliedFields
{
    private static readonly long[] Bits = BitsByColumn();

    /// <summary>The column's bit of <see cref="Provenance.Supplied"/>; 0 for one that no source can state.</summary>
    public static long BitOf(Column column) => Bits[column.Index];

    /// <summary>The cell as the source wrote it.</summary>
    public static long Stated(ColumnBatch lines, Column column, int row)
    {
        if ((lines[SaleLine.Provenance, row] & BitOf(column)) != 0)
        {
            return column.Unset;
        }

        foreach (var (shown, stated) in Merged)
        {
            if (shown == column && lines[stated, row] != NameKey.Unknown)
            {
                return lines[stated, row];
            }
        }

        return lines[column, row];
    }

    private static long[] BitsByColumn()
    {
        var bits = new long[Schema.Columns.Count];
        foreach (var (place, field) in Fields.Index().Where(field => field.Item.Column.IsField))
        {
            bits[field.Column.Index] = checked((long)Core.Provenance.Supplied * (1L << place));
        }

        return bits;
    }
}
