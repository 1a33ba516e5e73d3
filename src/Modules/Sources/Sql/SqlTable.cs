using System.Data.Common;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace LiveInsight.Sources;

/// <summary>A read-only connection to one table or query. Only settings reach its SQL as text; values are parameters.</summary>
internal sealed class SqlTable : IAsyncDisposable
{
    private const int LongestCell = 1 << 20;

    private readonly SqlDialect dialect;
    private readonly SqlSourceSettings settings;
    private readonly DbConnection connection;
    private readonly string from;
    private string selected = "";
    private string cursor = "";

    private SqlTable(SqlDialect dialect, SqlSourceSettings settings)
    {
        (this.dialect, this.settings, connection) = (dialect, settings, dialect.NewConnection());

        // The line end keeps a comment at the query's end from swallowing the bracket.
        from = settings.Table is { } table
            ? string.Join('.', table.Split('.').Select(dialect.Quote))
            : $"({settings.Query!.Trim().TrimEnd(';')}\n) AS polled";
    }

    public IReadOnlyList<string> Columns { get; private set; } = [];

    /// <summary>The indexes of the columns that tell rows apart, the cursor first.</summary>
    public IReadOnlyList<int> Identity { get; private set; } = [];

    /// <summary>Nothing is known to tell rows apart but the cursor, so no two may share it.</summary>
    public bool LacksKey { get; private set; }

    public static async Task<SqlTable> OpenAsync(SqlDialect dialect, SqlSourceSettings settings, CancellationToken cancel)
    {
        var table = new SqlTable(dialect, settings);
        try
        {
            await table.connection.OpenAsync(cancel);
            await ListAsync(table.Command(dialect.SessionSql), cancel);
            await table.DescribeAsync(cancel);
            return table;
        }
        catch
        {
            await table.DisposeAsync();
            throw;
        }
    }

    /// <summary>The cursor that ends the next page of about so many rows; null when there are none.</summary>
    public async Task<CursorValue?> PageEndAsync(CursorValue? above, int rows, CancellationToken cancel)
    {
        var page = $"SELECT {cursor} AS c FROM {from} WHERE {Within(above, null)} ORDER BY 1 LIMIT {rows}";
        return CursorValue.Of((await ListAsync(Command($"SELECT max(c) FROM ({page}) AS page", above), cancel))[0]);
    }

    public async Task<CursorValue?> HighestAsync(CancellationToken cancel) =>
        CursorValue.Of((await ListAsync(Command($"SELECT max({cursor}) FROM {from}"), cancel))[0]);

    public Task<long> CountAsync(CursorRange range, CancellationToken cancel) =>
        CountAsync(Command($"SELECT count(*) FROM {from} WHERE {Within(range.Above, range.UpTo)}", range.Above, range.UpTo), cancel);

    public Task<long> CountWithoutCursorAsync(CancellationToken cancel) =>
        CountAsync(Command($"SELECT count(*) FROM {from} WHERE {cursor} IS NULL"), cancel);

    /// <summary>The ids of the server's unfinished writing transactions; null when this user may not see them.</summary>
    public async Task<HashSet<string>?> OpenTransactionsAsync(CancellationToken cancel)
    {
        try
        {
            return [.. (await ListAsync(Command(dialect.OpenTransactionsSql), cancel)).Cast<string>()];
        }
        catch (DbException error) when (dialect.IsDenied(error))
        {
            return null;
        }
    }

    /// <param name="range">Null reads every row.</param>
    public async IAsyncEnumerable<object?[]> ReadAsync(CursorRange? range, [EnumeratorCancellation] CancellationToken cancel)
    {
        await using var command = range is var (above, upTo)
            ? Command($"SELECT {selected} FROM {from} WHERE {Within(above, upTo)} ORDER BY {cursor}", above, upTo)
            : Command($"SELECT {selected} FROM {from}");
        await using var reader = await command.ExecuteReaderAsync(cancel);
        var instants = Enumerable.Range(0, Columns.Count).Select(column => dialect.IsInstant(reader.GetDataTypeName(column))).ToArray();
        while (await reader.ReadAsync(cancel))
        {
            var row = new object?[instants.Length];
            for (var column = 0; column < row.Length; column++)
            {
                row[column] = Cell(reader, column, instants[column]);
            }

            yield return row;
        }
    }

    public ValueTask DisposeAsync() => connection.DisposeAsync();

    /// <summary>A cell that cannot be read becomes text that says so: its row is rejected if a number or time is due there.</summary>
    private static object? Cell(DbDataReader reader, int column, bool isInstant)
    {
        try
        {
            return reader.GetValue(column) switch
            {
                DBNull or Array => null,
                DateTime time when isInstant => new DateTimeOffset(time.Ticks, TimeSpan.Zero),
                TimeSpan time when time >= TimeSpan.Zero && time.Days == 0 => TimeOnly.FromTimeSpan(time),
                string { Length: > LongestCell } => "(too long)",
                Guid id => id.ToString(),
                var value when value is IConvertible or DateOnly or TimeOnly or DateTimeOffset => value,
                var other => Convert.ToString(other, CultureInfo.InvariantCulture),
            };
        }
        catch (Exception error) when (error is InvalidCastException or OverflowException or NotSupportedException or FormatException)
        {
            return reader.GetFieldType(column) == typeof(decimal) ? LongNumber(reader, column) : "(unreadable)";
        }
    }

    /// <summary>A division in PostgreSQL can give more places than a decimal has.</summary>
    private static object LongNumber(DbDataReader reader, int column)
    {
        try
        {
            return reader.GetFieldValue<double>(column);
        }
        catch (Exception error) when (error is InvalidCastException or OverflowException)
        {
            return "(unreadable)";
        }
    }

    private async Task DescribeAsync(CancellationToken cancel)
    {
        await using (var command = Command($"SELECT * FROM {from} LIMIT 0"))
        await using (var reader = await command.ExecuteReaderAsync(cancel))
        {
            Columns = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)];
            selected = string.Join(", ", Columns.Select(dialect.Quote));
            if (settings.Cursor is null)
            {
                return;
            }

            var index = IndexOf(settings.Cursor);
            cursor = CursorValue.CanHold(reader.GetFieldType(index))
                ? dialect.Quote(Columns[index])
                : throw new UsageException($"The cursor '{settings.Cursor}' is of type {reader.GetDataTypeName(index)}. "
                    + "Choose a whole number, date or time that rises with each new row.");
        }

        var key = settings.Key.Count > 0 || settings.Table is null ? settings.Key : await PrimaryKeyAsync(settings.Table, cancel);
        Identity = [.. key.Prepend(settings.Cursor).Select(IndexOf).Distinct()];
        LacksKey = key.Count == 0;
    }

    private async Task<IReadOnlyList<string>> PrimaryKeyAsync(string table, CancellationToken cancel)
    {
        var command = Command(dialect.PrimaryKeySql);
        var parts = table.Split('.');
        foreach (var (name, value) in new[] { ("schema", parts.Length > 1 ? parts[^2] : ""), ("table", parts[^1]) })
        {
            var parameter = command.CreateParameter();
            (parameter.ParameterName, parameter.Value) = (name, value);
            command.Parameters.Add(parameter);
        }

        return [.. (await ListAsync(command, cancel)).Cast<string>()];
    }

    private int IndexOf(string column) =>
        Columns.ToList().FindIndex(name => name.Equals(column, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index
        ? index
        : throw new UsageException(Nearest.Unknown("column", column, Columns));

    private string Within(CursorValue? above, CursorValue? upTo) =>
        (above is null ? $"{cursor} IS NOT NULL" : $"{cursor} > @above") + (upTo is null ? "" : $" AND {cursor} <= @up_to");

    private DbCommand Command(string sql, CursorValue? above = null, CursorValue? upTo = null)
    {
        var command = connection.CreateCommand();
        (command.CommandText, command.CommandTimeout) = (sql, (int)Math.Ceiling(settings.Timeout.TotalSeconds));
        foreach (var (name, value) in new[] { ("above", above), ("up_to", upTo) }.Where(bound => bound.Item2 is not null))
        {
            command.Parameters.Add(dialect.Bound(name, value!));
        }

        return command;
    }

    private static async Task<long> CountAsync(DbCommand command, CancellationToken cancel) =>
        Convert.ToInt64((await ListAsync(command, cancel))[0], CultureInfo.InvariantCulture);

    private static async Task<List<object>> ListAsync(DbCommand command, CancellationToken cancel)
    {
        await using (command)
        await using (var reader = await command.ExecuteReaderAsync(cancel))
        {
            var values = new List<object>();
            while (await reader.ReadAsync(cancel))
            {
                values.Add(reader.GetValue(0));
            }

            return values;
        }
    }
}
