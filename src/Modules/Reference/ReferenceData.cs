using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Reference;

/// <summary>
/// Keeps reference tables and the business's settings in the store, and the current snapshot of them in memory.
/// </summary>
internal sealed class ReferenceData : IReferenceData, IEraser, IWorker
{
    private readonly IStore store;
    private readonly IChangeFeed changes;
    private readonly GeneralSettings general;
    private readonly StatedCalendar stated;
    private readonly TimeProvider time;
    private readonly IServiceProvider services;
    private readonly Lock swapping = new();
    private long revision = -1;

    public ReferenceData(
        IStore store, IChangeFeed changes, GeneralSettings general, StatedCalendar stated, TimeProvider time,
        IServiceProvider services)
    {
        (this.store, this.changes, this.general, this.stated, this.time, this.services) =
            (store, changes, general, stated, time, services);
        Reload();
    }

    public string Name => "reference data";

    public ReferenceSnapshot Current { get; private set; } = new(Zone.Utc);

    public ReferenceSnapshot AsOf(IStoreWriter writer)
    {
        if (general.Database is not null && writer.RevisionOf(Topics.Reference) > revision)
        {
            Swap(StoredReference.Load(writer), writer.Revision);
        }

        return Current;
    }

    public bool Replace(ReferenceTable table) => Change(writer => StoredReference.Save(writer, table));

    public void ApplySettings(Zone? zone = null)
    {
        var wanted = new BusinessSettings((zone ?? general.TimeZone)?.Id, stated.Calendar, general.Currency);
        if (store.Read(reader => wanted.DiffersFrom(reader) || StoredReference.IsOfFormat1(reader)))
        {
            Change(writer => wanted.Save(writer) || StoredReference.IsOfFormat1(writer));
        }
    }

    public Erasure? Erase(IStoreWriter writer, Person kind, string id)
    {
        if (kind == Person.Customer)
        {
            StoredReference.Erase(writer, NameKey.Of(SaleLine.Customer, id), time.GetUtcNow());
            Publish(writer);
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

    /// <param name="save">False when it changed nothing.</param>
    private bool Change(Func<IStoreWriter, bool> save)
    {
        // Asked for here, because observers may themselves need the reference data.
        var observers = services.GetServices<IReferenceObserver>().ToList();
        return store.Write(writer =>
        {
            var before = StoredReference.IsOfFormat1(writer) ? null : AsOf(writer);
            if (!save(writer))
            {
                return false;
            }

            StoredReference.MarkUpgraded(writer);
            var after = Publish(writer);
            observers.ForEach(observer => observer.Changed(writer, before, after));
            return true;
        });
    }

    private ReferenceSnapshot Publish(IStoreWriter writer)
    {
        var (snapshot, changed) = (StoredReference.Load(writer), writer.Announce(Topics.Reference));
        writer.AfterCommit(() => Swap(snapshot, changed));
        return snapshot;
    }

    private void Reload()
    {
        var (snapshot, asOf) = store.Read(reader => (StoredReference.Load(reader), reader.Revision));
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
