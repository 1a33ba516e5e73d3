using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace LiveInsight.Reference;

/// <summary>Keeps reference tables and the time zone in the store, and the current snapshot of them in memory.</summary>
internal sealed class ReferenceData : IReferenceData, IEraser, IWorker
{
    private const string ZoneState = "reference.timezone";

    private const string CalendarState = "reference.calendar";

    private readonly IStore store;
    private readonly IChangeFeed changes;
    private readonly IServiceProvider services;
    private readonly bool isShared;
    private readonly Lock swapping = new();
    private long revision = -1;

    public ReferenceData(
        IStore store, IChangeFeed changes, GeneralSettings general, StatedCalendar stated, IServiceProvider services,
        ILogger<ReferenceData> log)
    {
        (this.store, this.changes, this.services, isShared) = (store, changes, services, general.Database is not null);
        if (general.TimeZone is { } zone && store.Read(reader => reader.GetState(ZoneState)) is var before && before != zone.Id)
        {
            store.Write(writer =>
            {
                if (writer.RevisionOf(Topics.Ledger) > 0)
                {
                    log.LogWarning(
                        "The time zone is now {Zone}; it was {Before}. What is stored keeps its times. "
                        + "To read a file again in the new zone, undo it first.",
                        zone.Id, before ?? Zone.Utc.Id);
                }

                writer.SetState(ZoneState, zone.Id);
                writer.Announce(Topics.Reference);
            });
        }

        if (stated.Calendar is { } calendar && store.Read(CalendarOf) != calendar)
        {
            store.Write(writer =>
            {
                writer.SetState(CalendarState, JsonSerializer.Serialize(calendar, ResultFormats.Json));
                writer.Announce(Topics.Reference);
            });
        }

        Reload();
    }

    public string Name => "reference data";

    public ReferenceSnapshot Current { get; private set; } = new(Zone.Utc);

    public ReferenceSnapshot AsOf(IStoreWriter writer)
    {
        if (isShared && writer.RevisionOf(Topics.Reference) > revision)
        {
            Swap(Load(writer), writer.Revision);
        }

        return Current;
    }

    public bool Replace(ReferenceTable table)
    {
        var content = JsonSerializer.Serialize(table, ResultFormats.Json);

        // Asked for here, because observers may themselves need the reference data.
        var observers = services.GetServices<IReferenceObserver>().ToList();
        var historyObservers = services.GetServices<IHistoryObserver>().ToList();
        return store.Write(writer =>
        {
            object[] identity = [table.Source, table.Kind.ToString()];
            if (writer.Whole("SELECT count(*) FROM reference_tables WHERE source = $1 AND kind = $2 AND content = $3",
                [.. identity, content]) > 0)
            {
                return false;
            }

            var changed = writer.Announce(Topics.Reference);
            writer.Execute("DELETE FROM reference_tables WHERE source = $1 AND kind = $2", identity);
            writer.Execute("INSERT INTO reference_tables VALUES ($1, $2, $3, $4)", [.. identity, changed, content]);
            var snapshot = Load(writer);
            foreach (var days in observers.Select(observer => observer.Changed(writer, snapshot)).OfType<DayRange>())
            {
                historyObservers.ForEach(observer => observer.Rewritten(writer, SaleLine.Schema, days));
            }

            writer.AfterCommit(() => Swap(snapshot, changed));
            return true;
        });
    }

    public Erasure? Erase(IStoreWriter writer, Person kind, string id)
    {
        var key = NameKey.Of(SaleLine.Customer, id);
        foreach (var table in kind == Person.Customer ? Load(writer).Tables.Where(table => table.Kind == ReferenceKind.Customers) : [])
        {
            var column = table.Columns.ToList().IndexOf(SaleLine.Customer.Name);
            var rest = table with { Rows = [.. table.Rows.Where(row => NameKey.Of(SaleLine.Customer, row[column]) != key)] };
            writer.Execute(
                "UPDATE reference_tables SET content = $1 WHERE source = $2 AND kind = $3",
                JsonSerializer.Serialize(rest, ResultFormats.Json), table.Source, table.Kind.ToString());
            writer.Announce(Topics.Reference);
        }

        return null;
    }

    /// <summary>Picks up what other processes store.</summary>
    public async Task RunAsync(CancellationToken cancel)
    {
        for (var seen = revision; ;)
        {
            var change = await changes.WaitAsync(seen, cancel);
            if (change.Topics.Contains(Topics.Reference))
            {
                Reload();
            }

            seen = change.Revision;
        }
    }

    private static BusinessCalendar CalendarOf(IStoreReader reader) => reader.GetState(CalendarState) is { } json
        ? JsonSerializer.Deserialize<BusinessCalendar>(json, ResultFormats.Json)!
        : BusinessCalendar.Default;

    private static ReferenceSnapshot Load(IStoreReader reader)
    {
        var zone = reader.GetState(ZoneState);
        var tables = reader.Query(
            "SELECT content FROM reference_tables ORDER BY revision",
            row => JsonSerializer.Deserialize<ReferenceTable>(row.Text(0)!, ResultFormats.Json)!);
        return SnapshotBuilder.Build(Zone.Parse(zone ?? Zone.Utc.Id), tables) with
        {
            IsZoneSet = zone is not null,
            Calendar = CalendarOf(reader),
        };
    }

    private void Reload()
    {
        var (snapshot, asOf) = store.Read(reader => (Load(reader), reader.Revision));
        Swap(snapshot, asOf);
    }

    private void Swap(ReferenceSnapshot snapshot, long asOf)
    {
        lock (swapping)
        {
            if (asOf > revision)
            {
                (Current, revision) = (snapshot, asOf);
            }
        }
    }
}
