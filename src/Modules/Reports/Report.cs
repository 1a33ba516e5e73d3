namespace LiveInsight.Reports;

/// <summary>What a report says, before it is laid out as mail, text or JSON.</summary>
/// <param name="Period">The dates, and what they are compared with.</param>
internal sealed record Report(string Title, string Subject, string Period)
{
    /// <summary>The first of them is the headline.</summary>
    public IReadOnlyList<Figure> Figures { get; init; } = [];

    public string? Why { get; init; }

    /// <summary>What the reader must know to trust the figures, such as a store whose data has stopped.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<Listing> Listings { get; init; } = [];

    /// <summary>Every row, with exact numbers.</summary>
    public IReadOnlyList<Sheet> Sheets { get; init; } = [];
}

/// <param name="Change">A fraction; null where there is nothing to compare with.</param>
internal sealed record Figure(string Label, string Value, double? Change);

/// <summary>A table that is short and narrow enough for a phone.</summary>
/// <param name="More">How many further rows the spreadsheet has.</param>
internal sealed record Listing(string Title, IReadOnlyList<Heading> Headings, IReadOnlyList<string[]> Rows, int More)
{
    public static Listing Of(string title, Heading[] headings, List<string[]> rows, int most) =>
        new(title, headings, [.. rows.Take(most)], Math.Max(0, rows.Count - most));
}

internal sealed record Heading(string Title, bool IsNumber = false);
