namespace LiveInsight.Ingestion;

/// <summary>Records that can be read any number of times: a text file, a sheet, a member of an archive.</summary>
/// <param name="name">The sheet or member; empty for a file of one table.</param>
internal abstract class Table(string name, string format)
{
    public string Name { get; } = name;

    public string Format { get; } = format;

    /// <summary>What positions count.</summary>
    public virtual string Unit => "row";

    /// <summary>Null where each record names its own columns.</summary>
    public Header? Header { get; protected set; }

    /// <summary>The member of an archive that it came in. Each member is an export of its own.</summary>
    public string? Member { get; set; }

    /// <summary>Its name in a workbook; null for a table that is no sheet.</summary>
    public string? Sheet { get; set; }

    /// <summary>What the user should hear of its shape, if it is read.</summary>
    public List<string> Warnings { get; protected init; } = [];

    /// <summary>From 0 to 1, in the latest reading.</summary>
    public double Progress { get; protected set; }

    /// <summary>Where appended records will start, once a reading has reached a clean end.</summary>
    public TextPlace? End { get; protected set; }

    /// <summary>A guess, to size batches by.</summary>
    public virtual long ExpectedRows => 1_024;

    /// <summary>Gives the same object each time, filled anew.</summary>
    public abstract IEnumerable<Record> Read(TextPlace from = default);

    public IEnumerable<Row> Rows()
    {
        foreach (var record in Read())
        {
            for (var index = 0; index < record.Count; index++)
            {
                yield return record[index];
            }
        }
    }
}

/// <summary>The start of a line, and the number of lines before it.</summary>
internal readonly record struct TextPlace(long Offset, long Lines);
