namespace LiveInsight.Sources;

/// <summary>How changes to rows and orders are taken, under <c>sources.changes</c>.</summary>
internal sealed class ChangeSettings
{
    /// <summary>Deleting a sale of this age or more is housekeeping, and leaves it in our history.</summary>
    public TimeSpan PurgeAge { get; set; } = TimeSpan.FromDays(30);

    /// <summary>Whether a topic's keyed rows replace one another, where its messages do not show it.</summary>
    public IReadOnlyDictionary<string, bool> Topics { get; set; } = new Dictionary<string, bool>();
}
