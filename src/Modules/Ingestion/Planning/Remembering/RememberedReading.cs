namespace LiveInsight.Ingestion;

/// <summary>
/// Fields with their columns, and rules with their values, as <c>--map</c> and <c>--set</c> give them.
/// </summary>
internal sealed record ReadingChoices(Dictionary<string, string> Map, Dictionary<string, string> Set);

/// <summary>How the last table with some header was read.</summary>
/// <param name="File">The file that it was last changed by.</param>
/// <param name="Corrections">What the user said. It holds until the user says otherwise.</param>
/// <param name="Settled">
/// What was worked out. The columns that name a sale stay as they were, and the rest answers the doubts of a later
/// table.
/// </param>
internal sealed record RememberedReading(
    string Id, IReadOnlyList<string> Columns, string File, DateTimeOffset SavedAt, ReadingChoices Corrections,
        ReadingChoices Settled);
