namespace LiveInsight.Access;

/// <summary>
/// The active keys and sessions, in memory. It reads the store again only when that announces a change to them.
/// </summary>
internal sealed class KeyRing(KeyStore store, AccessPolicy policy, IChangeFeed changes, TimeProvider time)
{
    private volatile Snapshot? snapshot;

    public bool HasKeys => Current().ByHash.Count > 0;

    /// <summary>
    /// Ties a session to its key's secret, so that it ends when a key of the same name takes that one's place.
    /// </summary>
    public static string SessionHash(Key key, string token) => Secrets.Hash(key.Hash + token);

    public Key? WithHash(string hash) => Current().ByHash.GetValueOrDefault(hash);

    public Key? OfSession(string keyName, string token)
    {
        var current = Current();
        return current.ByName.GetValueOrDefault(keyName) is { } key
            && current.Sessions.GetValueOrDefault(SessionHash(key, token)) > time.GetUtcNow()
            ? key
            : null;
    }

    /// <summary>Catches up with what another process has only just added.</summary>
    public void Reload() => snapshot = Load();

    private Snapshot Current()
    {
        var known = snapshot ??= Load();
        if (changes.Revision <= known.Revision)
        {
            return known;
        }

        // The revision is already there, so this does not wait.
        var change = changes.WaitAsync(known.Revision, CancellationToken.None).GetAwaiter().GetResult();
        return snapshot = change.Topics.Contains(KeyStore.Topic) ? Load() : known with { Revision = change.Revision };
    }

    private Snapshot Load()
    {
        // Taken first: a change during the read then leads to another.
        var revision = changes.Revision;
        var (keys, sessions) = store.Load();
        var all = keys.Concat(policy.ConfiguredKeys).DistinctBy(key => key.Hash).ToList();
        return new Snapshot(revision, all.ToDictionary(key => key.Hash), all.ToDictionary(key => key.Name), sessions);
    }

    private sealed record Snapshot(
        long Revision, Dictionary<string, Key> ByHash, Dictionary<string, Key> ByName,
        Dictionary<string, DateTimeOffset> Sessions);
}
