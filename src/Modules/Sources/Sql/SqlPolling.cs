using Poll = System.Func<System.Threading.Tasks.Task<(LiveInsight.Core.Condition Condition, string Detail)>>;

namespace LiveInsight.Sources;

/// <summary>Polls a source's open table: by its cursor if it has one, else whole.</summary>
internal sealed class SqlPolling(
    SourceSettings all, GeneralSettings general, IStore store, IPipeline pipeline, IDeliveries deliveries,
    IStreamDecoders decoders, IReferenceData reference, ChangeResolver resolver, IColumnMeanings meanings,
    StatusBoard status, TimeProvider time)
{
    /// <summary>Ends only by an exception.</summary>
    public async Task<bool> RunAsync(SqlSource source, SqlTable table, CancellationToken cancel)
    {
        var settings = source.Settings;
        SourceZones.Apply(all, deliveries);
        settings.Timezone = SourceZones.Of(settings, all);
        if (settings.Cursor is not null && deliveries.PositionOf(CursorPoller.SourceOf(source.Key)) is null)
        {
            await LoadReferencesAsync(cancel);
        }

        var poll = settings.Cursor is null ? Snapshots(source, table, cancel) : NewRows(source, table, cancel);
        while (true)
        {
            var (condition, detail) = await poll();
            status.Report(source.Name, condition, $"{detail} {table.Warning}".TrimEnd());

            // The pause waits for another system, which a test's clock does not move.
            await Task.Delay(settings.Pause, TimeProvider.System, cancel);
        }
    }

    /// <summary>Before the very first rows, which would otherwise have to be moved to their stores' zones.</summary>
    private async Task LoadReferencesAsync(CancellationToken cancel)
    {
        foreach (var (name, settings) in all.Sql.Where(source => source.Value.Kind == SourceKind.Reference))
        {
            try
            {
                var source = new SqlSource(name, settings, general, () => this);
                await source.WithTableAsync(
                    table => SnapshotPollerOf(source, table).PollAsync(takesCounts: false, cancel), cancel);
            }
            catch (RefusalException)
            {
                // That source reports it, and need not hold up the sales.
            }
        }
    }

    private SnapshotPoller SnapshotPollerOf(SqlSource source, SqlTable table) =>
        new(source.Key, source.Settings, table, store, pipeline, deliveries, decoders, reference, time);

    private Poll Snapshots(SqlSource source, SqlTable table, CancellationToken cancel)
    {
        var poller = SnapshotPollerOf(source, table);
        return async () =>
        {
            var rows = await poller.PollAsync(takesCounts: true, cancel);
            return (Condition.Working, FormattableString.Invariant($"{rows:N0} rows from {source.Dialect.Address}."));
        };
    }

    private Poll NewRows(SqlSource source, SqlTable table, CancellationToken cancel)
    {
        var cursor = source.Settings.Cursor;
        var poller = new CursorPoller(
            source.Key, source.Settings, table, store, pipeline, deliveries, decoders, ChangesOf(source, table));
        return async () =>
        {
            await poller.PollAsync(cancel);
            if (poller.Floor is { } floor && await table.HighestAsync(cancel) is { } highest
                && highest.Value.CompareTo(floor.Value) < 0)
            {
                return (
                    Condition.Degraded,
                    $"The highest {cursor} is now {highest.Text}, below {floor.Text}, which was read already. "
                    + "If the table has started again, give the source a new name.");
            }

            return (Condition.Working, poller.Top is { } top ? $"Read up to {cursor} {top.Text}." : "No rows yet.");
        };
    }

    /// <summary>A table of lines follows changes whenever its orders do, so that the two are joined.</summary>
    private SqlChanges? ChangesOf(SqlSource source, SqlTable table)
    {
        var settings = source.Settings;
        var tableName = settings.Table?.Split('.')[^1] ?? source.Key;
        var hasChangingOrders = settings.Changes is null && TableNames.NamesLines(tableName)
            && all.Sql.Values.Any(other => other.Url == settings.Url && other.FollowsChanges);
        var named = new TableRef(source.Name, source.Dialect.Address, tableName, settings.Options);
        return settings.FollowsChanges || hasChangingOrders
            ? new SqlChanges(named, table, resolver, meanings, store, time)
            : null;
    }
}
