namespace LiveInsight.Storage;

/// <summary>Adds names to the <c>names</c> table the first time they are seen. Used by one writer at a time.</summary>
internal sealed class KnownNames
{
    // Forgetting costs only a look-up, so memory stays flat however many customers there are.
    private const int MostRemembered = 500_000;

    private KeyIndex stored = new();
    private long erasures;

    public void Store(IStoreWriter store, NameSet names)
    {
        var erased = store.RevisionOf(Topics.Erasure);
        if (stored.Count > MostRemembered || erased != erasures)
        {
            (stored, erasures) = (new KeyIndex(), erased);
        }

        var unknown = names.Keys.ToArray().Where(key => stored.IndexOf(key) < 0).ToArray();
        if (unknown.Length == 0)
        {
            return;
        }

        var keys = store.Load(NamesTable.Schema, store.IsIn(NamesTable.Key, unknown), [NamesTable.Key]);
        var found = KeyIndex.Of(keys.Values(NamesTable.Key));
        var added = new ColumnBatch(NamesTable.Schema, unknown.Length);
        foreach (var key in unknown.Where(key => found.IndexOf(key) < 0))
        {
            var row = added.AddRows();
            added[NamesTable.Key, row] = key;
            added.Texts(NamesTable.Text)[row] = names[key];
        }

        store.Append(added);
        store.AfterCommit(() => Array.ForEach(unknown, key => stored.Add(key)));
    }
}
