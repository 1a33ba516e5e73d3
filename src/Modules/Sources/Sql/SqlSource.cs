using System.Data.Common;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Sources;

/// <summary>Polls one table or query. After any failure it starts again, with a new connection, from the stored position.</summary>
internal sealed class SqlSource(string name, SqlSourceSettings settings, IServiceProvider services) : IWorker, IOutsideService
{
    private readonly SqlDialect dialect =
        SqlDialect.For(name, settings.Url, services.GetRequiredService<GeneralSettings>());

    public string Name => $"sql {name}";

    public bool RunsOnce => true;

    public Task RunAsync(CancellationToken cancel) => WithTableAsync<bool>(
        async table =>
        {
            var all = services.GetRequiredService<SourceSettings>();
            SourceZones.Apply(all, services.GetRequiredService<IDeliveries>());
            settings.Timezone = SourceZones.Of(settings, all);
            if (settings.Cursor is not null)
            {
                await LoadReferencesAsync(cancel);
            }

            var poll = settings.Cursor is null ? Snapshots(table, cancel) : NewRows(table, cancel);
            while (true)
            {
                var (condition, detail) = await poll();
                services.GetRequiredService<StatusBoard>()
                    .Report(Name, condition, $"{detail} {table.Warning}".TrimEnd());

                // The pause waits for another system, which a test's clock does not move.
                await Task.Delay(settings.Pause, TimeProvider.System, cancel);
            }
        },
        cancel);

    public Task<string> CheckAsync(CancellationToken cancel) => WithTableAsync(
        async table =>
        {
            var found = $"{dialect.Address}: {table.Columns.Count} columns can be read.";
            if (settings.Cursor is null)
            {
                return found;
            }

            if (await table.CountWithoutCursorAsync(cancel) is > 0 and var unreachable)
            {
                throw new RefusalException(
                    $"Rows with no {settings.Cursor} are never read, and there are {unreachable}. Fill it in, or choose another cursor.");
            }

            return await table.OpenTransactionsAsync(cancel) is null
                ? $"{found} This user cannot see open transactions, so a row that takes longer than 'overlap' to commit is missed: "
                    + $"grant it {dialect.MonitoringPrivilege}."
                : found;
        },
        cancel);

    /// <summary>Before the very first rows, which would otherwise have to be moved to their stores' zones.</summary>
    private async Task LoadReferencesAsync(CancellationToken cancel)
    {
        if (services.GetRequiredService<IDeliveries>().PositionOf(CursorPoller.SourceOf(name)) is not null)
        {
            return;
        }

        foreach (var (other, its) in services.GetRequiredService<SourceSettings>().Sql
            .Where(source => source.Value.Kind == SourceKind.Reference))
        {
            try
            {
                await new SqlSource(other, its, services).WithTableAsync(
                    table => ActivatorUtilities.CreateInstance<SnapshotPoller>(services, other, its, table)
                        .PollAsync(takesCounts: false, cancel), cancel);
            }
            catch (RefusalException)
            {
                // That source reports it, and need not hold up the sales.
            }
        }
    }

    private Func<Task<(Condition, string)>> Snapshots(SqlTable table, CancellationToken cancel)
    {
        var poller = ActivatorUtilities.CreateInstance<SnapshotPoller>(services, name, settings, table);
        return async () => (Condition.Working, FormattableString.Invariant(
            $"{await poller.PollAsync(takesCounts: true, cancel):N0} rows from {dialect.Address}."));
    }

    private Func<Task<(Condition, string)>> NewRows(SqlTable table, CancellationToken cancel)
    {
        var poller =
            ActivatorUtilities.CreateInstance<CursorPoller>(services, name, settings, table, () => ChangesOf(table));
        return async () =>
        {
            await poller.PollAsync(cancel);
            return poller.Floor is { } floor && await table.HighestAsync(cancel) is { } highest && highest.Value.CompareTo(floor.Value) < 0
                ? (Condition.Degraded, $"The highest {settings.Cursor} is now {highest.Text}, below {floor.Text}, which was read already. "
                    + "If the table has started again, give the source a new name.")
                : (Condition.Working, poller.Top is { } top ? $"Read up to {settings.Cursor} {top.Text}." : "No rows yet.");
        };
    }

    /// <summary>A table of lines follows changes whenever its orders do, so that the two are joined.</summary>
    private SqlChanges? ChangesOf(SqlTable table)
    {
        var tableName = settings.Table?.Split('.')[^1] ?? name;
        var hasChangingOrders = settings.Changes is null && TableNames.NamesLines(tableName)
            && services.GetRequiredService<SourceSettings>().Sql.Values.Any(
                other => other.Url == settings.Url && other.FollowsChanges);
        var source = new TableRef(Name, dialect.Address, tableName, settings.Options);
        return settings.FollowsChanges || hasChangingOrders
            ? ActivatorUtilities.CreateInstance<SqlChanges>(services, source, table)
            : null;
    }

    private async Task<T> WithTableAsync<T>(Func<SqlTable, Task<T>> work, CancellationToken cancel)
    {
        try
        {
            await using var table = await SqlTable.OpenAsync(dialect, settings, cancel);
            return await work(table);
        }
        catch (DbException error)
        {
            throw new RefusalException(
                $"{dialect.Address}: {error.Message.Split('\n')[0].TrimEnd('.', '\r')}. Check the database and sources.sql.{name}.");
        }
    }
}
