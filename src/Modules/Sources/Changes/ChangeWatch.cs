namespace LiveInsight.Sources;

/// <summary>Shows what change feeds hold back, and raises an alert when many sales are deleted at once.</summary>
internal sealed class ChangeWatch(
    IStore store, IAlerts alerts, StatusBoard status, SourceSettings settings, IDeliveries deliveries,
    TimeProvider time) : IWorker
{
    public static readonly AlertRule Burst =
        new("delete-burst", "A source deleted many sales within ten minutes.") { Warning = 100 };

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    public string Name => "change feeds";

    public async Task RunAsync(CancellationToken cancel)
    {
        SourceZones.Apply(settings, deliveries);
        using var timer = new PeriodicTimer(Interval, TimeProvider.System);
        List<SourceTable> tables = [];
        long seen = 0;
        while (await timer.WaitForNextTickAsync(cancel))
        {
            if (store.Read(reader => reader.RevisionOf(SourceRows.Topic), cancel) is var revision && revision != seen)
            {
                (tables, seen) = (store.Read(Report, cancel), revision);
                status.Remove(Name);
            }

            if (tables.Count > 0)
            {
                alerts.Observe(Burst, tables.ConvertAll(Observe), isComplete: true);
            }
        }
    }

    private List<SourceTable> Report(IStoreReader reader)
    {
        var (tables, waiting) = (new SourceTables(reader), SourceRows.WaitingByTable(reader));
        foreach (var table in tables.All)
        {
            var notes = string.Join(' ', Notes(table, tables, waiting.GetValueOrDefault(table.Key)));
            var clash = Clash(table, tables);
            status.Report(
                $"changes {table.Id}", clash is null ? Condition.Working : Condition.Degraded, clash ?? notes);
        }

        return [.. tables.All];
    }

    /// <summary>Only while both trade: a database that has moved to another address is known under two.</summary>
    private static string? Clash(SourceTable table, SourceTables tables)
    {
        bool Clashes(SourceTable other) => other.LacksTill && other.Database != table.Database
            && Math.Abs(other.NewestSale - table.NewestSale) < EventTime.MicrosPerDay;

        return table.LacksTill && tables.All.FirstOrDefault(Clashes) is { } rival
            ? $"It and {rival.Id} are of two databases and name no store or till, "
                + $"so their orders of one number and day "
                + "replace each other. Give each source its own 'set: { till: NAME }', "
                + "undo their deliveries and read them again."
            : null;
    }

    private static IEnumerable<string> Notes(SourceTable table, SourceTables tables, long waiting)
    {
        yield return (tables.ParentOf(table), table.Shape) switch
        {
            ({ } orders, { HasItems: true }) => $"Its rows are the lines of {orders.Name}, by {table.Shape.Reference}.",
            ({ } orders, _) => $"Its rows belong to {orders.Name} and are no lines, so they are not counted.",
            _ when tables.HasLines(table) => "Its rows are orders, which count through their lines.",
            (_, { HasItems: false, HasMoney: false }) => "Its rows hold no amount, and count once their lines come.",
            _ => "Each change replaces what came before.",
        };
        if (waiting > 0)
        {
            yield return FormattableString.Invariant($"Lines waiting for their order: {waiting:N0}.");
        }

        if (table.Purged > 0)
        {
            yield return FormattableString.Invariant(
                $"Deletes taken for purges, whose sales stay: {table.Purged:N0} (see sources.changes.purge_age).");
        }
    }

    private Observation Observe(SourceTable table)
    {
        var deletes = table.RecentDeletes(EventTime.Micros(time.GetUtcNow()));
        var mend =
            deletes > 0 ? " If that was a purge, lower sources.changes.purge_age and load those days again." : "";
        return new Observation(
            table.Id, deletes, FormattableString.Invariant(
                $"{table.Id} deleted {deletes:N0} counted rows in the last ten minutes.{mend}"));
    }
}
