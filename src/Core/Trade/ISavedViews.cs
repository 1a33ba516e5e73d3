namespace LiveInsight.Core;

/// <summary>Questions that users have saved by name. Names match in any letter case.</summary>
internal interface ISavedViews
{
    IReadOnlyList<SavedView> All();

    SavedView? Find(string name);

    /// <summary>Replaces a view of the same name. Refuses one that could not be run.</summary>
    void Save(SavedView view);

    void Remove(string name);
}

/// <param name="Words">As in the address of a query: by, measures, window, range, compare, where…</param>
/// <param name="Owner">The key that saved it.</param>
internal sealed record SavedView(string Name, string Dataset, IReadOnlyDictionary<string, string[]> Words, string Owner)
{
    public Query ToQuery() => Query.Parse(Dataset, word => Words.GetValueOrDefault(word) ?? []);
}
