using System.Text.Json;
using System.Text.Json.Nodes;

namespace LiveInsight.Setup;

/// <summary>A stored setting with its secrets apart, so that it can be shown and copied without them.</summary>
/// <param name="Shown">Each secret is <see cref="Fields.Hidden"/>.</param>
/// <param name="Secrets">By field.</param>
internal sealed record SavedSetting(string Name, JsonNode Shown, Dictionary<string, string> Secrets)
{
    public Editable Kind { get; } = Editable.Find(Name)!;

    public string WithSecrets() =>
        Fields.Map(Shown, (field, value) =>
            Secrets.TryGetValue(field, out var secret) ? secret : value)!.ToJsonString();
}

/// <summary>The settings made in the browser, in the store that every worker shares.</summary>
internal sealed class SettingsStore(IStore store, AllowedFolders folders) : IStoredSettings
{
    public const string SecretsTable = "setting_secrets";

    public static readonly Migrations Tables = new("setup", new Migration("""
        CREATE TABLE settings (name TEXT, content TEXT);
        CREATE TABLE setting_secrets (name TEXT, content TEXT);
        CREATE TABLE setting_changes (revision BIGINT, changed_at BIGINT, changed_by TEXT, subject TEXT, detail TEXT);
        CREATE TABLE venue_pictures (venue TEXT, content TEXT)
        """));

    public IReadOnlyList<StoredSetting> Load() =>
        [.. All().Where(saved => ProblemOf(saved) is null)
            .Select(saved => new StoredSetting(saved.Name, saved.WithSecrets()))];

    public List<SavedSetting> All() => store.Read(reader =>
    {
        var rows = reader.Query("SELECT name, content FROM settings", row => (Name: row.Text(0)!, Json: row.Text(1)!));
        var secrets = rows.Count == 0
            ? []
            : reader.Query("SELECT name, content FROM setting_secrets", row => (row.Text(0)!, row.Text(1)!))
            .ToDictionary();
        return rows.Where(row => Editable.Find(row.Name) is not null)
            .OrderBy(row => row.Name, StringComparer.Ordinal)
            .Select(row => new SavedSetting(
                row.Name,
                JsonNode.Parse(row.Json)!,
                JsonSerializer.Deserialize<Dictionary<string, string>>(secrets.GetValueOrDefault(row.Name, "{}"))!))
            .ToList();
    });

    /// <summary>Why this process cannot use it; null when it can.</summary>
    public string? ProblemOf(SavedSetting saved)
    {
        var fields = Fields.Of(saved.Shown);
        if (fields.Keys.Any(field => saved.Kind.IsSecret(field) && !saved.Secrets.ContainsKey(field)))
        {
            return "A downloaded backup holds no passwords or secret addresses. Enter them again.";
        }

        try
        {
            // The allowed folders may have changed since it was saved, and may differ between workers.
            foreach (var (_, path) in fields.Where(field => saved.Kind.IsFolder(field.Key)))
            {
                folders.Check(path.ToString());
            }

            return null;
        }
        catch (UsageException refusal)
        {
            return refusal.Message;
        }
    }

    /// <param name="saved">Null removes it.</param>
    public static void Put(IStoreWriter writer, string name, SavedSetting? saved)
    {
        writer.Execute("DELETE FROM settings WHERE name = $1", name);
        writer.Execute("DELETE FROM setting_secrets WHERE name = $1", name);
        if (saved is not null)
        {
            writer.Execute("INSERT INTO settings VALUES ($1, $2)", name, saved.Shown.ToJsonString());
            writer.Execute(
                "INSERT INTO setting_secrets VALUES ($1, $2)", name, JsonSerializer.Serialize(saved.Secrets));
        }

        writer.Announce(StoredSetting.Topic);
    }
}
