using System.Globalization;
using System.Text.Json;

namespace LiveInsight.Publishing;

/// <summary>How far each outlet of a target has got. Making one takes the target from whichever process had it.</summary>
internal sealed class Cursors
{
    private readonly IStore store;
    private readonly TimeProvider time;
    private readonly Dictionary<string, Cursor> cursors;

    public Cursors(string target, IStore store, TimeProvider time)
    {
        (Target, this.store, this.time) = (target, store, time);
        (cursors, Version) = store.Write(writer =>
            (JsonSerializer.Deserialize<Dictionary<string, Cursor>>(writer.GetState(CursorsEntry) ?? "{}")!, NextVersion(writer)));
    }

    public string Target { get; }

    /// <summary>
    /// The version of what is sent until the next <see cref="Save"/>. It is taken before the rows are read, so a process that has lost
    /// its turn cannot overwrite newer rows; and it follows the clock, so it still rises after a backup is restored.
    /// </summary>
    public long Version { get; private set; }

    /// <summary>Another process has the target now.</summary>
    public bool IsOvertaken => store.Read(StoredVersion) != Version;

    private string CursorsEntry => $"publishing.{Target}.cursors";

    private string VersionEntry => $"publishing.{Target}.version";

    public static RefusalException Overtaken() => new("Another process has taken over.");

    /// <summary>Null when nothing of this generation is known to be published.</summary>
    public long? RevisionOf(IOutlet outlet, string generation) =>
        cursors.TryGetValue(outlet.Name, out var cursor) && cursor.Generation == generation ? cursor.Revision : null;

    public void Move(IOutlet outlet, string generation, long revision) => cursors[outlet.Name] = new Cursor(generation, revision);

    public void Save()
    {
        long next = 0;
        Write(writer =>
        {
            writer.SetState(CursorsEntry, JsonSerializer.Serialize(cursors));
            next = NextVersion(writer);
        });
        Version = next;
    }

    /// <summary>A transaction that fails if another process has taken the target over.</summary>
    public void Write(Action<IStoreWriter> write) => store.Write(writer =>
    {
        if (StoredVersion(writer) != Version)
        {
            throw Overtaken();
        }

        write(writer);
    });

    private long StoredVersion(IStoreReader reader) => long.Parse(reader.GetState(VersionEntry) ?? "0", CultureInfo.InvariantCulture);

    private long NextVersion(IStoreWriter writer)
    {
        var next = Math.Max(StoredVersion(writer) + 1, time.GetUtcNow().ToUnixTimeMilliseconds());
        writer.SetState(VersionEntry, next.ToString(CultureInfo.InvariantCulture));
        return next;
    }

    private sealed record Cursor(string Generation, long Revision);
}
