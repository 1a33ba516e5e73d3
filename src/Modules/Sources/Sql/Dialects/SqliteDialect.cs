using System.Data.Common;
using System.Globalization;
using Microsoft.Data.Sqlite;

namespace LiveInsight.Sources;

internal sealed class SqliteDialect(string path) : SqlDialect(path)
{
    private const string Scheme = "sqlite:";

    // It has one writer at a time.
    public override string? OpenTransactionsSql => null;

    public override string PrimaryKeySql => "SELECT name FROM pragma_table_info(@table) WHERE pk > 0 ORDER BY pk";

    public override bool IsFile => true;

    /// <summary>
    /// The file of <c>sqlite:till.db</c> or <c>sqlite:///var/till.db</c>; null for another kind of address.
    /// </summary>
    public static string? PathOf(string address)
    {
        if (!address.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        var file = address[Scheme.Length..];
        file = file.StartsWith("//", StringComparison.Ordinal) ? file[2..] : file;
        return file is ['/', _, ':', ..] ? file[1..] : file;
    }

    public override DbConnection NewConnection() => new SqliteConnection(new SqliteConnectionStringBuilder
    {
        DataSource = Address,
        Mode = SqliteOpenMode.ReadOnly,
        Pooling = false,
    }.ConnectionString);

    // In double quotes, the name of a column that does not exist would be read as text.
    public override string Quote(string name) => $"`{name.Replace("`", "``", StringComparison.Ordinal)}`";

    /// <summary>Times are kept as text, whole numbers or Julian days, and compare only with their like.</summary>
    public override DbParameter Bound(string name, CursorValue value)
    {
        if (long.TryParse(value.Text, CultureInfo.InvariantCulture, out var whole))
        {
            return new SqliteParameter(name, whole);
        }

        var isReal = double.TryParse(value.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var real);
        return new SqliteParameter(name, isReal ? real : value.Text);
    }

    /// <summary>A column has no fixed type, so <see cref="CursorValue"/> checks each value.</summary>
    public override bool CanBeCursor(Type type) => true;

    public override string From(string table, string? cursor) => "rowid".Equals(
        cursor, StringComparison.OrdinalIgnoreCase)
        ? $"(SELECT rowid AS rowid, * FROM {Quote(table)}) AS polled"
        : Quote(table);
}
