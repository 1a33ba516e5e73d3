namespace LiveInsight.Ingestion;

/// <param name="Refusal">Why it would be refused; null when it can be loaded.</param>
/// <param name="Sample">The first records, as they were understood.</param>
/// <param name="Totals">A row for each kind of event and currency.</param>
/// <param name="Rejects">The first few of the <paramref name="Rejected"/>.</param>
internal sealed record Inspection(
    string File,
    string? Refusal,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<InspectedTable> Tables,
    ResultTable Sample,
    ResultTable Totals,
    long Rejected,
    IReadOnlyList<Reject> Rejects)
{
    /// <summary>The doubts that it is refused for.</summary>
    public IReadOnlyList<OpenQuestion> Questions { get; init; } = [];

    /// <summary>Lines that are cancelled, void or unpaid, and so in no total.</summary>
    public long NotCounted { get; init; }

    /// <summary>What loading it would do to the sales that are stored; null when there are none.</summary>
    public InspectedEffect? Effect { get; init; }
}

/// <param name="Revenue">By how much it would move, by currency.</param>
internal sealed record InspectedEffect(string Summary, Ledger Ledger, IReadOnlyDictionary<string, decimal> Revenue,
    IReadOnlyList<string> Notes);

/// <param name="Needs">The field that a value of the user's would settle it by, such as the time.</param>
internal sealed record OpenQuestion(string Text, string? Needs, IReadOnlyList<PossibleAnswer> Answers);

/// <summary>An answer, the reading options that give it, and what the file would then come to.</summary>
/// <param name="Outcome">The totals in words.</param>
internal sealed record PossibleAnswer(
    string Text, IReadOnlyDictionary<string, string> Map, IReadOnlyDictionary<string, string> Set, string? Outcome,
        ResultTable? Totals);

/// <summary>
/// A file's table: the file itself, a sheet, a member of an archive, or the JSON records of one shape.
/// </summary>
/// <param name="Holds">sales, sightings, stock, or a kind of reference data.</param>
/// <param name="Fields">Every field that could be mapped.</param>
/// <param name="Yaml">The same reading as a layout for <c>liveinsight.yaml</c>.</param>
internal sealed record InspectedTable(
    string Name,
    string Format,
    string Holds,
    string? Layout,
    IReadOnlyList<string> Columns,
    IReadOnlyList<string> Fields,
    IReadOnlyList<MappedField> Mapping,
    IReadOnlyList<string> Notes,
    IReadOnlyList<string> Unused,
    string Yaml);

/// <summary>A field, read from a <paramref name="Column"/> or set to a <paramref name="Value"/>.</summary>
internal sealed record MappedField(string Field, string? Column, string? Value, string Evidence);
