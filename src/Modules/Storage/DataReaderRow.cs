using System.Data.Common;
using System.Globalization;
using System.Numerics;

namespace LiveInsight.Storage;

/// <summary>Hides that a sum of integers is a HUGEINT in DuckDB and a NUMERIC in PostgreSQL.</summary>
internal sealed class DataReaderRow(DbDataReader reader) : IRow
{
    public bool IsNull(int column) => reader.IsDBNull(column);

    public long Whole(int column) =>
        IsNull(column) ? 0 : reader.GetFieldType(column) == typeof(long) ? reader.GetInt64(column) : (long)Sum(column);

    public decimal Sum(int column) => reader.GetValue(column) switch
    {
        DBNull => 0,
        BigInteger wide => (decimal)wide,
        var value => Convert.ToDecimal(value, CultureInfo.InvariantCulture),
    };

    public double? Real(int column) => reader.GetValue(column) switch
    {
        DBNull => null,
        BigInteger wide => (double)wide,
        var value => Convert.ToDouble(value, CultureInfo.InvariantCulture),
    };

    public string? Text(int column) => IsNull(column) ? null : reader.GetString(column);
}
