using System.Data.Common;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace LiveInsight.Sources;

/// <summary>
/// One table or query, which is only read. Only settings reach its SQL as text; values are parameters.
/// </summary>
internal sealed class SqlTable : IAsyncDisposable
{
    private readonly SqlDialect dialect;
    private readonly SqlSourceSettings settings;
    private readonly SqlReader reader;
    private readonly SqlQueries queries;
    private ComputedTimes? computed;

    private SqlTable(SqlDialect dialect, SqlSourceSettings settings) =>
        (this.dialect, this.settings, reader, queries) =
            (dialect, settings, new SqlReader(dialect, settings.Timeout), new SqlQueries(dialect, settings));

    public IReadOnlyList<string> Columns { get; private set; } = [];

    /// <summary>
    /// The indexes of the columns of the primary key, or of <c>key</c>. With none, no two rows may share a cursor.
    /// </summary>
    public IReadOnlyList<int> Key { get; private set; } = [];

    /// <summary>The indexes of the cursor and the key.</summary>
    public IReadOnlyList<int> Identity { get; private set; } = [];

    /// <summary>What the user should know about the rows read so far.</summary>
    public string? Warning => computed?.InUtc is [var column, ..]
        ? $"'{column}' is computed from a TIMESTAMP in UTC, not in the store's zone. Select the TIMESTAMP itself."
        : null;

    public static async Task<SqlTable> OpenAsync(
        SqlDialect dialect, SqlSourceSettings settings, CancellationToken cancel)
    {
        var table = new SqlTable(dialect, settings);
        try
        {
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
    public async Task<CursorValue?> PageEndAsync(CursorValue? above, int rows, CancellationToken cancel) =>
        CursorValue.Of((await reader.ListAsync(queries.PageEnd(above, rows), cancel))[0]);

    public async Task<CursorValue?> HighestAsync(CancellationToken cancel) =>
        CursorValue.Of((await reader.ListAsync(queries.Highest(), cancel))[0]);

    public Task<long> CountAsync(CursorRange range, CancellationToken cancel) =>
        CountAsync(queries.Select("count(*)", range), cancel);

    public Task<long> CountWithoutCursorAsync(CancellationToken cancel) =>
        CountAsync(queries.CountWithoutCursor(), cancel);

    /// <summary>
    /// The ids of the server's unfinished writing transactions; null when this user may not see them.
    /// </summary>
    public async Task<HashSet<string>?> OpenTransactionsAsync(CancellationToken cancel)
    {
        try
        {
            return dialect.OpenTransactionsSql is { } sql
                ? [.. (await reader.ListAsync(new SqlText(sql), cancel)).Cast<string>()]
                : [];
        }
        catch (DbException error) when (dialect.IsDenied(error))
        {
            return null;
        }
    }

    /// <param name="range">Null reads every row.</param>
    public async IAsyncEnumerable<object?[]> ReadAsync(
        CursorRange? range, [EnumeratorCancellation] CancellationToken cancel)
    {
        await (computed?.SettleAsync(range, cancel) ?? Task.CompletedTask);
        int[] all = [.. Enumerable.Range(0, Columns.Count)];
        await foreach (var row in reader.StreamAsync(
            queries.Rows(Columns, range), result => RowReader(result, all), cancel))
        {
            yield return row;
        }
    }

    public IAsyncEnumerable<object?[]> ReadKeysAsync(CancellationToken cancel) =>
        reader.StreamAsync(
            queries.Rows(Key.Select(column => Columns[column]), null), result => RowReader(result, Key), cancel);

    public ValueTask DisposeAsync() => reader.DisposeAsync();

    private Func<object?[]> RowReader(DbDataReader result, IReadOnlyList<int> columns)
    {
        bool[] instants =
        [
            .. columns.Select((column, index) =>
                dialect.IsInstant(result.GetDataTypeName(index)) || computed?.Instants.Contains(column) == true),
        ];
        return () => [.. instants.Select((isInstant, index) => SqlCells.Read(result, index, isInstant))];
    }

    private async Task DescribeAsync(CancellationToken cancel)
    {
        List<(string Name, Type Type, string TypeName)> found = [];
        Func<bool> Note(DbDataReader result)
        {
            found.AddRange(Enumerable.Range(0, result.FieldCount)
                .Select(
                    column => (result.GetName(column), result.GetFieldType(column), result.GetDataTypeName(column))));
            return () => true;
        }

        await reader.StreamAsync(queries.Describe(), Note, cancel).ToListAsync(cancel);
        Columns = found.ConvertAll(column => column.Name);

        // A query that converts zones itself means its times as wall-clock readings.
        if (dialect.HidesInstants && settings.Query?.Contains("CONVERT_TZ", StringComparison.OrdinalIgnoreCase) != true)
        {
            bool MayBeTime(int column) => !dialect.IsInstant(found[column].TypeName)
                && (found[column].Type == typeof(DateTime)
                    || (found[column].Type == typeof(string) && settings.Query is not null));
            computed =
                new ComputedTimes(reader, queries, Columns, [.. Enumerable.Range(0, found.Count).Where(MayBeTime)]);
        }

        if (settings.Cursor is null)
        {
            return;
        }

        var cursor = IndexOf(settings.Cursor);
        queries.Cursor = dialect.CanBeCursor(found[cursor].Type)
            ? Columns[cursor]
            : throw new UsageException($"The cursor '{settings.Cursor}' is of type {found[cursor].TypeName}. "
                + "Choose a whole number, date or time that rises with each new row.");
        var key = settings.Key.Count > 0 || settings.Table is null
            ? settings.Key
            : await PrimaryKeyAsync(settings.Table, cancel);
        Key = [.. key.Select(IndexOf)];
        Identity = [.. Key.Prepend(cursor).Distinct()];
    }

    private async Task<IReadOnlyList<string>> PrimaryKeyAsync(string table, CancellationToken cancel)
    {
        var parts = table.Split('.');
        var query = new SqlText(
            dialect.PrimaryKeySql, reader.Parameter("schema", parts.Length > 1 ? parts[^2] : ""), reader.Parameter(
                "table", parts[^1]));
        return [.. (await reader.ListAsync(query, cancel)).Cast<string>()];
    }

    private int IndexOf(string column) =>
        Columns.ToList()
            .FindIndex(name => name.Equals(column, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index
        ? index
        : throw new UsageException(Nearest.Unknown("column", column, Columns));

    private async Task<long> CountAsync(SqlText query, CancellationToken cancel) =>
        Convert.ToInt64((await reader.ListAsync(query, cancel))[0], CultureInfo.InvariantCulture);
}
