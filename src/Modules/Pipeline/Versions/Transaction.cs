using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Pipeline;

/// <summary>One transaction of a <see cref="TransactionSet"/>. Its lists hold rows of that set.</summary>
internal sealed class Transaction(ColumnBatch rows)
{
    private Standing? standing;

    /// <summary>Its lines in history.</summary>
    public List<int> Stored { get; } = [];

    /// <summary>Its rows of <see cref="VersionTable"/>, with those about to be added.</summary>
    public List<int> Versions { get; } = [];

    /// <summary>The stored lines that become its first versions, if it has none yet.</summary>
    public IEnumerable<List<int>> Originals => Stored
        .GroupBy(row => Settlement.SourceOf(rows[EventColumns.Delivery, row], rows[SaleLine.Member, row]))
        .OrderBy(source => (source.Min(row => rows[Revision, row]), source.Key))
        .Select(source => source.ToList());

    /// <summary>Its statements, oldest first.</summary>
    public IEnumerable<(Effect Effect, List<int> Rows)> Statements => Versions.Count == 0
        ? Originals.Select(lines => (Effect.Original, lines))
        : Versions.GroupBy(row => rows[SaleLine.Version, row]).OrderBy(version => version.Key)
            .Select(version => (EffectOf(version), version.ToList()));

    public Standing Standing => standing ??= Replay();

    /// <summary>Leaves it as if a delivery had never come.</summary>
    public void Forget(long delivery)
    {
        var isVersioned = Versions.Count > 0;
        Versions.RemoveAll(row => rows[EventColumns.Delivery, row] == delivery);
        standing = isVersioned && Versions.Count > 0 ? Replay() : new Standing(rows);
        if (!isVersioned)
        {
            standing.Lines.AddRange(Stored.Where(row => rows[EventColumns.Delivery, row] != delivery));
        }
    }

    /// <summary>For when an earlier statement has grown.</summary>
    public void ReplayAgain() => standing = null;

    private Effect EffectOf(IEnumerable<int> statement) =>
        statement.Select(row => (Effect)rows[SaleLine.Effect, row]).Distinct().Order().ToArray() switch
        {
            [Effect.Join] => Effect.Add,
            [Effect.Force, Effect.Join] => Effect.Force,
            [_, Effect.Join] => Effect.Replace,
            var effects => effects[0],
        };

    private Standing Replay()
    {
        var replayed = new Standing(rows);
        foreach (var (effect, statement) in Statements)
        {
            replayed.Apply(effect, statement);
        }

        return replayed;
    }
}
