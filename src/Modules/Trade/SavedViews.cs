using System.Text.Json;

namespace LiveInsight.Trade;

internal sealed class SavedViews(IStore store, IQueries queries) : ISavedViews
{
    public const string Topic = "saved-views";

    public static readonly Migrations Migrations =
        new("trade", new Migration(
            "CREATE TABLE saved_views (name_key BIGINT, name TEXT, dataset TEXT, words TEXT, owner TEXT)"));

    private const int LongestName = 80, MostViews = 1_000, MostCharacters = 16_000, MostRows = 1_000_000;

    public IReadOnlyList<SavedView> All() => store.Read(reader => reader.Query(
        "SELECT name, dataset, words, owner FROM saved_views ORDER BY lower(name)",
        row => new SavedView(row.Text(0)!, row.Text(1)!,
            JsonSerializer.Deserialize<Dictionary<string, string[]>>(row.Text(2)!)!, row.Text(3)!)));

    public SavedView? Find(string name) => All().FirstOrDefault(view => KeyOf(view.Name) == KeyOf(name));

    public void Save(SavedView view)
    {
        var (name, words) = (view.Name.Trim(), JsonSerializer.Serialize(view.Words));
        if (name.Length is 0 or > LongestName || name.Any(char.IsControl))
        {
            throw new UsageException($"A view's name has 1 to {LongestName} characters, on one line.");
        }

        if (words.Length > MostCharacters)
        {
            throw new UsageException($"The view has more than {MostCharacters} characters of filters. Take some out.");
        }

        queries.Run(view.ToQuery() with { Top = 1, MaxRows = MostRows });
        store.Write(writer =>
        {
            Delete(writer, name);
            if (writer.Whole("SELECT count(*) FROM saved_views") >= MostViews)
            {
                throw new RefusalException($"There are {MostViews} saved views already. Delete one first.");
            }

            writer.Execute("INSERT INTO saved_views VALUES ($1, $2, $3, $4, $5)", KeyOf(name), name, view.Dataset,
                words, view.Owner);
        });
    }

    public void Remove(string name) => store.Write(writer => Delete(writer, name));

    private static long KeyOf(string name) => KeyHash.Of(name.Trim().ToUpperInvariant());

    private static void Delete(IStoreWriter writer, string name)
    {
        writer.Execute("DELETE FROM saved_views WHERE name_key = $1", KeyOf(name));
        writer.Announce(Topic);
    }
}
