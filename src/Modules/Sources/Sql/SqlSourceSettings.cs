using System.ComponentModel.DataAnnotations;

namespace LiveInsight.Sources;

/// <summary>A table or query, under <c>sources.sql</c>.</summary>
internal sealed class SqlSourceSettings : ReadingSettings
{
    /// <summary>It may hold a password, so it is never shown.</summary>
    [Required]
    public string Url { get; set; } = "";

    public string? Table { get; set; }

    public string? Query { get; set; }

    /// <summary>A number or time that rises, and is set when a row is inserted or whenever it is changed.</summary>
    public string? Cursor { get; set; }

    /// <summary>
    /// Whether a row that is read again replaces what it said before. By default the cursor's name decides.
    /// </summary>
    public bool? Changes { get; set; }

    /// <summary>How often all keys are read, to notice deleted rows. Null is never.</summary>
    public TimeSpan? CheckDeletes { get; set; }

    /// <summary>The columns that tell rows apart. By default the table's primary key, or else the cursor.</summary>
    public IReadOnlyList<string> Key { get; set; } = [];

    public TimeSpan? Interval { get; set; }

    /// <summary>How long a stretch of the cursor is still watched for rows that commit out of order.</summary>
    public TimeSpan Overlap { get; set; } = TimeSpan.FromMinutes(1);

    /// <summary>For one statement.</summary>
    public TimeSpan Timeout { get; set; } = TimeSpan.FromMinutes(1);

    /// <summary>The most rows of a table that is read whole.</summary>
    [Range(1, 100_000_000)]
    public int MaxRows { get; set; } = 2_000_000;

    public TimeSpan Pause => Interval ?? (Cursor is null ? TimeSpan.FromMinutes(1) : TimeSpan.FromSeconds(1));

    public bool FollowsChanges =>
        Changes ?? (CheckDeletes is not null || (Cursor is not null && TableNames.NamesChangeTime(Cursor)));

    public void Check(string name)
    {
        var complaint = (Table is null) == (Query is null) ? "needs either 'table' or 'query'"
            : Cursor is null && Kind is not (SourceKind.Reference or SourceKind.Stock)
                ? "needs 'cursor', a column that rises with each new row. "
                    + "For a table to read whole, such as products or an inventory, set 'kind: reference'"
            : Cursor is not null && Kind == SourceKind.Reference
                ? "is reference data, which is read whole. Remove 'cursor'"
            : CheckDeletes is not null
            && (Cursor is null || Changes == false) ? "has 'check_deletes', which needs a cursor and 'changes'"
            : Pause <= TimeSpan.Zero ? "has an interval of 0. Give one such as 1s"
            : null;
        if (complaint is not null)
        {
            throw new UsageException($"sources.sql.{name} {complaint}.");
        }
    }
}
