using System.Data;
using System.Data.Common;
using System.Runtime.CompilerServices;

namespace LiveInsight.Sources;

/// <summary>A statement with its parameters.</summary>
internal sealed record SqlText(string Text, params DbParameter[] Parameters);

/// <summary>
/// A connection that runs each query in a read-only transaction of its own. It is not used again after a failure.
/// </summary>
internal sealed class SqlReader(SqlDialect dialect, TimeSpan timeout) : IAsyncDisposable
{
    private readonly DbConnection connection = dialect.NewConnection();

    /// <param name="prepare">Is shown the result's columns, and gives the way to read a row.</param>
    public IAsyncEnumerable<T> StreamAsync<T>(
        SqlText query, Func<DbDataReader, Func<T>> prepare, CancellationToken cancel)
    {
        var rows = RunAsync(query, prepare, cancel);
        return dialect.IsFile ? BufferedAsync(rows, cancel) : rows;
    }

    /// <summary>The first column of each row.</summary>
    public ValueTask<List<object>> ListAsync(SqlText query, CancellationToken cancel) =>
        RunAsync<object>(query, reader => () => reader.GetValue(0), cancel).ToListAsync(cancel);

    public DbParameter Parameter(string name, string value)
    {
        using var command = connection.CreateCommand();
        var parameter = command.CreateParameter();
        (parameter.ParameterName, parameter.Value) = (name, value);
        return parameter;
    }

    public ValueTask DisposeAsync() => connection.DisposeAsync();

    private static async IAsyncEnumerable<T> BufferedAsync<T>(
        IAsyncEnumerable<T> rows, [EnumeratorCancellation] CancellationToken cancel)
    {
        foreach (var row in await rows.ToListAsync(cancel))
        {
            yield return row;
        }
    }

    private async IAsyncEnumerable<T> RunAsync<T>(
        SqlText query, Func<DbDataReader, Func<T>> prepare, [EnumeratorCancellation] CancellationToken cancel)
    {
        if (connection.State == ConnectionState.Closed)
        {
            await connection.OpenAsync(cancel);
        }

        await ExecuteAsync(dialect.BeginSql, cancel);
        await using (var command = Command(query))
        await using (var reader = await command.ExecuteReaderAsync(cancel))
        {
            var read = prepare(reader);
            while (await reader.ReadAsync(cancel))
            {
                yield return read();
            }
        }

        await ExecuteAsync(dialect.BeginSql is null ? null : "ROLLBACK", cancel);
        if (dialect.IsFile)
        {
            await connection.CloseAsync();
        }
    }

    private async Task ExecuteAsync(string? sql, CancellationToken cancel)
    {
        if (sql is not null)
        {
            await using var command = Command(new SqlText(sql));
            await command.ExecuteNonQueryAsync(cancel);
        }
    }

    private DbCommand Command(SqlText query)
    {
        var command = connection.CreateCommand();
        (command.CommandText, command.CommandTimeout) = (query.Text, (int)Math.Ceiling(timeout.TotalSeconds));
        command.Parameters.AddRange(query.Parameters);
        return command;
    }
}
