namespace LiveInsight.Ingestion;

/// <summary>The column names of a table, or of JSON records of one shape.</summary>
internal sealed class Header
{
    /// <param name="linesPrefix">What the columns of a nested list of lines start with, such as <c>items.</c></param>
    public Header(IReadOnlyList<string> names, string? linesPrefix = null)
    {
        Names = names;
        LinesPrefix = linesPrefix;
        Keys = [.. names.Select(
            (name, column) => Letters.Key(IsLine(column) ? name.AsSpan(linesPrefix!.Length) : name))];
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>The names without case, accents, spacing or the name of the nested list.</summary>
    public string[] Keys { get; }

    public string? LinesPrefix { get; }

    public int Count => Names.Count;

    /// <summary>The columns are only numbered.</summary>
    public bool IsMissing { get; private init; }

    /// <summary>
    /// False where the separator is one that writers of decimal commas use, so that 1.234 may be a thousand.
    /// </summary>
    public bool FavoursPoint { get; init; } = true;

    /// <summary>Its rows have been through a layout's rules for rows.</summary>
    public bool IsShaped { get; init; }

    public static Header Numbered(int count, bool favoursPoint) =>
        new([.. Enumerable.Range(1, count)
            .Select(number => $"{number}")])
        { IsMissing = true, FavoursPoint = favoursPoint };

    public bool IsLine(int column) =>
        LinesPrefix is not null && Names[column].StartsWith(LinesPrefix, StringComparison.Ordinal);

    /// <summary>The column of that name, however it is spelled; -1 when there is none.</summary>
    public int Find(string name)
    {
        var exact = IndexOf(name);
        if (exact >= 0 || Letters.Key(name) is not { Length: > 0 } key)
        {
            return exact;
        }

        return Keys.Contains(key) || LinesPrefix is null
            ? Array.IndexOf(Keys, key)
            : Array.FindIndex([.. Names], other => Letters.Key(other) == key);
    }

    public int IndexOf(string name)
    {
        for (var column = 0; column < Names.Count; column++)
        {
            if (Names[column] == name)
            {
                return column;
            }
        }

        return -1;
    }
}
