using System.Data.Common;

namespace LiveInsight.Sources;

/// <summary>A table or query. After a failure it starts again from its position, on a new connection.</summary>
/// <param name="polling">Opens the store, which <c>doctor</c> must be able to do without.</param>
internal sealed class SqlSource(
    string name, SqlSourceSettings settings, GeneralSettings general, Func<SqlPolling> polling)
    : IWorker, IOutsideService
{
    public string Name => $"sql {name}";

    public bool RunsOnce => true;

    /// <summary>Its name under <c>sources.sql</c>.</summary>
    public string Key => name;

    public SqlSourceSettings Settings => settings;

    public SqlDialect Dialect { get; } = SqlDialect.For(name, settings.Url, general);

    public Task RunAsync(CancellationToken cancel) =>
        WithTableAsync(table => polling().RunAsync(this, table, cancel), cancel);

    public Task<string> CheckAsync(CancellationToken cancel) => WithTableAsync(
        async table =>
        {
            var found = $"{Dialect.Address}: {table.Columns.Count} columns can be read.";
            if (settings.Cursor is null)
            {
                return found;
            }

            if (await table.CountWithoutCursorAsync(cancel) is > 0 and var unreachable)
            {
                throw new RefusalException(
                    $"Rows with no {settings.Cursor} are never read, and there are {unreachable}. "
                    + "Fill it in, or choose another cursor.");
            }

            return await table.OpenTransactionsAsync(cancel) is null
                ? $"{found} This user cannot see open transactions, so a row that takes longer than 'overlap' "
                    + $"to commit is missed: grant it {Dialect.MonitoringPrivilege}."
                : found;
        },
        cancel);

    public async Task<T> WithTableAsync<T>(Func<SqlTable, Task<T>> work, CancellationToken cancel)
    {
        try
        {
            await using var table = await SqlTable.OpenAsync(Dialect, settings, cancel);
            return await work(table);
        }
        catch (DbException error)
        {
            var cause = error.Message.Split('\n')[0].TrimEnd('.', '\r');
            throw new RefusalException(
                $"{Dialect.Address}: {cause}. Check the database and sources.sql.{name}.", error);
        }
    }
}
