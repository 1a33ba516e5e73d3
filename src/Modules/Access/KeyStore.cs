using System.Text.Json;
using System.Text.RegularExpressions;

namespace LiveInsight.Access;

/// <summary>Keys and sign-ins, as hashes, in the store that every process shares.</summary>
internal sealed partial class KeyStore(IStore store, AccessPolicy policy, TimeProvider time) : IKeys
{
    public const string Topic = "access";

    private const long MostSessionsOfKey = 1_000;

    public static readonly Migrations Tables = new("access", new Migration("""
        CREATE TABLE access_keys (name TEXT, role TEXT, stores TEXT, hash TEXT, created_at BIGINT, revoked_at BIGINT);
        CREATE TABLE access_sessions (hash TEXT, key_name TEXT, expires_at BIGINT)
        """));

    private static readonly string[] Roles = ["ingest", "read", "admin"];

    public bool HasAdmin => Admins().Count > 0;

    private long Now => EventTime.Micros(time.GetUtcNow());

    public string Add(string name, string role, IReadOnlyList<string> stores)
    {
        var complaint = !ValidName().IsMatch(name)
            ? $"'{name}' cannot name a key. Use up to 64 letters, digits, '-' and '_'."
            : !Roles.Contains(role) ? Nearest.Unknown("role", role, Roles)
            : stores.Any(string.IsNullOrWhiteSpace)
                ? "A store's name is empty. Name the store, or leave --store out for all of them."
            : null;
        if (complaint is not null)
        {
            throw new UsageException(complaint);
        }

        var secret = $"li_{Secrets.New()}";
        store.Write(writer =>
        {
            if (writer.Whole(
                "SELECT count(*) FROM access_keys WHERE lower(name) = lower($1) AND revoked_at IS NULL", name) > 0)
            {
                throw new RefusalException(
                    $"There already is a key named '{name}'. Choose another name, or revoke that key first.");
            }

            writer.Execute(
                "INSERT INTO access_keys VALUES ($1, $2, $3, $4, $5, NULL)",
                name, role, JsonSerializer.Serialize(stores.Select(limit => limit.Trim())), Secrets.Hash(secret), Now);
            writer.Announce(Topic);
        });
        return secret;
    }

    public void Revoke(string name) => store.Write(writer =>
    {
        if (writer.Execute(
            "UPDATE access_keys SET revoked_at = $1 WHERE lower(name) = lower($2) AND revoked_at IS NULL", Now, name)
            == 0)
        {
            var hint = Nearest.Hint(name, ActiveKeys(writer).Select(key => key.Name));
            throw new NotFoundException(policy.ConfiguredKeys.Any(key => key.Name == name)
                ? $"{name} comes from the settings. Change or remove it there, and start the server again."
                : $"No active key is named '{name}'.{hint} 'liveinsight keys' lists them.");
        }

        writer.Execute("DELETE FROM access_sessions WHERE lower(key_name) = lower($1)", name);
        writer.Announce(Topic);
    });

    public ResultTable List() => new(
        ["name", "role", "stores", "state", "created_at", "revoked_at"],
        [
            .. policy.ConfiguredKeys.Select(
                key => new object?[] { key.Name, key.RoleName, null, "active", null, null }),
            .. store.Read(reader => reader.Query<object?[]>(
                "SELECT name, role, stores, created_at, revoked_at FROM access_keys ORDER BY created_at, name",
                row =>
                [
                    row.Text(0), row.Text(1), StoresOf(row.Text(2)!) is { } stores ? string.Join(", ", stores) : null,
                    row.IsNull(4) ? "active" : "revoked", TimeOf(row, 3), TimeOf(row, 4),
                ])),
        ]);

    /// <summary>The active keys that may change the settings.</summary>
    public List<Key> Admins() =>
        [.. store.Read(ActiveKeys).Concat(policy.ConfiguredKeys)
            .Where(key => key is { Role: Role.Admin, Stores: null })];

    /// <summary>The active keys, and when each session ends.</summary>
    public (List<Key> Keys, Dictionary<string, DateTimeOffset> Sessions) Load() => store.Read(reader => (
        ActiveKeys(reader),
        reader.Query("SELECT hash, expires_at FROM access_sessions", row => (row.Text(0)!, EventTime.At(row.Whole(1))))
            .ToDictionary()));

    public void AddSession(string hash, Key key, DateTimeOffset end) => store.Write(writer =>
    {
        writer.Execute("DELETE FROM access_sessions WHERE expires_at < $1", Now);
        writer.Execute(
            """
            DELETE FROM access_sessions
            WHERE hash IN (SELECT hash FROM access_sessions WHERE key_name = $1 ORDER BY expires_at DESC OFFSET $2)
            """,
            key.Name, MostSessionsOfKey - 1);
        writer.Execute("INSERT INTO access_sessions VALUES ($1, $2, $3)", hash, key.Name, EventTime.Micros(end));
        writer.Announce(Topic);
    });

    public void EndSession(string hash) => store.Write(writer =>
    {
        writer.Execute("DELETE FROM access_sessions WHERE hash = $1", hash);
        writer.Announce(Topic);
    });

    public void EndAllSessions() => store.Write(writer =>
    {
        writer.Execute("DELETE FROM access_sessions");
        writer.Announce(Topic);
    });

    private static List<Key> ActiveKeys(IStoreReader reader) => reader.Query(
        "SELECT name, role, stores, hash FROM access_keys WHERE revoked_at IS NULL",
        row => new Key(
            row.Text(0)!, Enum.Parse<Role>(row.Text(1)!, ignoreCase: true), StoresOf(row.Text(2)!), row.Text(3)!));

    private static string[]? StoresOf(string json) =>
        JsonSerializer.Deserialize<string[]>(json) is { Length: > 0 } stores ? stores : null;

    private static DateTimeOffset? TimeOf(IRow row, int column) =>
        row.IsNull(column) ? null : DateTimeOffset.FromUnixTimeSeconds(row.Whole(column) / EventTime.MicrosPerSecond);

    [GeneratedRegex(@"\A[A-Za-z0-9][A-Za-z0-9_-]{0,63}\z")]
    private static partial Regex ValidName();
}
