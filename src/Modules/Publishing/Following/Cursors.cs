using System.Text.Json;

namespace LiveInsight.Publishing;

/// <summary>
/// How far each outlet of a target has got. Making one takes the target from whichever process had it.
/// </summary>
internal sealed class Cursors
{
    private readonly IStore store;
    private readonly TimeProvider time;
    private readonly Dictionary<string, Cursor> cursors;

    public Cursors(string target, IStore store, TimeProvider time)
    {
        (Target, this.store, this.time) = (target, store, time);
        (cursors, HighestMark, Lineage, Version) = store.Write(writer => (
            JsonSerializer.Deserialize<Dictionary<string, Cursor>>(writer.GetState(Entry("cursors")) ?? "{}")!,
            writer.Counter(Entry("mark")) ?? 0,
            writer.GetState(Entry("lineage")) ?? "",
            NextVersion(writer)));
    }

    public string Target { get; }

    /// <summary>
    /// The version of what is sent until the next <see cref="Save"/>. It is taken before the rows are read, so a
    /// process that has lost its turn cannot overwrite newer rows; and it follows the clock, so it still rises after a
    /// backup is restored.
    /// </summary>
    public long Version { get; private set; }

    /// <summary>
    /// Earlier runs marked the target with no later version. If it has one, this store is a restored backup.
    /// </summary>
    public long HighestMark { get; }

    /// <summary>Whether the target's mark has been compared with <see cref="HighestMark"/> in this run.</summary>
    public bool IsCompared { get; private set; }

    /// <summary>Changes each time that a restored backup is noticed. Part of every generation.</summary>
    public string Lineage { get; private set; }

    /// <summary>Another process has the target now.</summary>
    public bool IsOvertaken => store.Read(StoredVersion) != Version;

    public static RefusalException Overtaken() => new("Another process has taken over.");

    /// <summary>Null when nothing of this generation is known to be published.</summary>
    public long? RevisionOf(IOutlet outlet, string generation) => Find(outlet, generation)?.Revision;

    /// <summary>Where the partitions of the outlet's topic ended when its cursor last moved.</summary>
    public Dictionary<int, long>? EndsOf(IOutlet outlet, string generation) => Find(outlet, generation)?.Ends;

    public void Move(IOutlet outlet, string generation, long revision) =>
        cursors[outlet.Name] = new Cursor(generation, revision, outlet.Ends);

    public void NoteComparison(bool isTargetAhead)
    {
        (IsCompared, Lineage) = (true, isTargetAhead ? Guid.NewGuid().ToString("N") : Lineage);
        Save();
    }

    public void Save()
    {
        long next = 0;
        Write(writer =>
        {
            writer.SetState(Entry("cursors"), JsonSerializer.Serialize(cursors));
            next = NextVersion(writer);
            if (IsCompared)
            {
                writer.SetCounter(Entry("mark"), next);
                writer.SetState(Entry("lineage"), Lineage);
            }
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

    private string Entry(string name) => $"publishing.{Target}.{name}";

    private Cursor? Find(IOutlet outlet, string generation) =>
        cursors.TryGetValue(outlet.Name, out var cursor) && cursor.Generation == generation ? cursor : null;

    private long StoredVersion(IStoreReader reader) => reader.Counter(Entry("version")) ?? 0;

    private long NextVersion(IStoreWriter writer)
    {
        var next = Math.Max(StoredVersion(writer) + 1, time.GetUtcNow().ToUnixTimeMilliseconds());
        writer.SetCounter(Entry("version"), next);
        return next;
    }

    private sealed record Cursor(string Generation, long Revision, Dictionary<int, long>? Ends = null);
}
