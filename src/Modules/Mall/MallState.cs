using System.Text.Json;

namespace LiveInsight.Mall;

/// <summary>How far the tables that derive from sightings have come.</summary>
internal sealed record MallState
{
    private const string Name = "mall.state";

    /// <summary>Sightings up to this revision are in <c>traces</c> and <c>device_days</c>.</summary>
    public long FoldedUpTo { get; init; }

    /// <summary>The rule that they were folded by; null before the first fold.</summary>
    public SignalRule? Rule { get; init; }

    /// <summary>Days before this one are answered from their closed totals.</summary>
    public long ClosedBefore { get; init; }

    /// <summary>The last revision that changed history other than by adding to it.</summary>
    public long RewrittenAt { get; init; }

    public static MallState Of(IStoreReader store) =>
        store.GetState(Name) is { } json ? JsonSerializer.Deserialize<MallState>(json)! : new MallState();

    public void Save(IStoreWriter store) => store.SetState(Name, JsonSerializer.Serialize(this));
}
