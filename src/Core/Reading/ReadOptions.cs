namespace LiveInsight.Core;

internal enum DateOrder
{
    Dmy,
    Mdy,
}

/// <summary>What a file's lines do to a stored transaction that they meet.</summary>
internal enum LineRule
{
    Replace,
    Add,
}

/// <summary>What the user said about how to read a source. Everything is optional.</summary>
internal sealed record ReadOptions
{
    public string? Layout { get; init; }

    /// <summary>Field to column.</summary>
    public IReadOnlyDictionary<string, string> Map { get; init; } = new Dictionary<string, string>();

    /// <summary>Field to constant.</summary>
    public IReadOnlyDictionary<string, string> Set { get; init; } = new Dictionary<string, string>();

    public DateOrder? DateOrder { get; init; }

    /// <summary>
    /// The file is all there is for its stores and dates, so stored sales that it lacks are taken out.
    /// </summary>
    public bool ReplacesDates { get; init; }

    /// <summary>
    /// False where there is no store: then no earlier reading is applied or kept, and no stored sale is compared.
    /// </summary>
    public bool UsesStore { get; init; } = true;

    /// <summary>The kind of event, when the route or topic says so.</summary>
    public EventSchema? Kind { get; init; }

    /// <summary>The file was named as reference data, so anything else in it is refused.</summary>
    public bool IsReference { get; init; }
}

/// <summary>The files and reading options on the command line of <c>serve</c>. Paths are full.</summary>
internal sealed record ServedFiles(IReadOnlyList<string> Paths, IReadOnlyList<string> References, ReadOptions Options);
