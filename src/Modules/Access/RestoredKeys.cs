namespace LiveInsight.Access;

/// <summary>
/// A backup knows nothing of what was revoked after it. At its first start this ends its sessions, and says which keys
/// it has brought back.
/// </summary>
internal sealed class RestoredKeys(IStore store, KeyStore keys, IChangeLog changes, StatusBoard status) : IWorker
{
    private const string Component = "restored keys";

    public string Name => "restore check";

    public Task RunAsync(CancellationToken cancel)
    {
        if (store.Read(reader => reader.Counter(IStoreCopier.BackupTime), cancel) is not (> 0 and var madeAt))
        {
            return Task.CompletedTask;
        }

        var origin = FormattableString.Invariant($"a backup of {EventTime.At(madeAt):yyyy-MM-dd HH:mm} UTC");
        changes.Record(new Caller("local", null), "Backup", $"restored from {origin}");
        if (keys.Load().Keys.ConvertAll(key => key.Name) is { Count: > 0 } active)
        {
            keys.EndAllSessions();
            status.Report(
                Component, Condition.Degraded,
                $"This data is from {origin}, so keys that were revoked since then work again. Check these, under "
                + $"Settings, People or with 'liveinsight keys': {string.Join(", ", active)}.");
        }

        store.Write(writer => writer.SetCounter(IStoreCopier.BackupTime, 0));
        return Task.CompletedTask;
    }
}
