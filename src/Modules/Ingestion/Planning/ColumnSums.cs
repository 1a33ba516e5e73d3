namespace LiveInsight.Ingestion;

/// <summary>
/// A further column that is added to a source's first, or taken off it. For a date, its month or its day.
/// </summary>
internal readonly record struct Addend(int Column, int Sign);

/// <summary>
/// Reads and writes the right side of a map: a column, or several as in <c>Total - Tip</c> and <c>Year + Month +
/// Day</c>.
/// </summary>
internal static class ColumnSums
{
    /// <param name="missing">
    /// The first name that is no column. A layout does without such a part, unless it is the first.
    /// </param>
    public static Source? Find(Header header, string text, string evidence, out string? missing)
    {
        missing = null;
        var parts = new List<Addend>();
        var isNegated = text.StartsWith("-(", StringComparison.Ordinal) && text.EndsWith(')')
            && ColumnOf(header, text) is var whole
            && (whole < 0 || header.Names[whole] != text);
        text = isNegated ? text[2..^1] : text;
        for (var sign = 1; text.Length > 0;)
        {
            // A column's own name may hold a dash, so the longest that fits is taken.
            var ends = Enumerable.Range(1, text.Length)
                .Where(end => end == text.Length || text[end..] is [' ', '+' or '-', ' ', ..]).ToList();
            var end = ends.LastOrDefault(end => ColumnOf(header, text[..end]) >= 0, ends[0]);
            if (ColumnOf(header, text[..end]) is >= 0 and var column)
            {
                parts.Add(new Addend(column, sign));
            }
            else if ((missing ??= text[..end]) is not null && parts.Count == 0)
            {
                return null;
            }

            (sign, text) = end == text.Length ? (1, "") : (text[end + 1] == '-' ? -1 : 1, text[(end + 3)..]);
        }

        return parts.Count == 0 ? null : new Source(parts[0].Column, evidence)
        {
            Addends = parts[1..],
            Sign = isNegated
            ? -1 : 1,
            IsStated = true
        };
    }

    public static string Spell(Header header, Source source)
    {
        var sum = header.Names[source.Column]
            + string.Concat(source.Addends.Select(addend =>
                $" {(addend.Sign < 0 ? '-' : '+')} {header.Names[addend.Column]}"));
        return source.Sign < 0 ? $"-({sum})" : sum;
    }

    private static int ColumnOf(Header header, string name)
    {
        // Names are compared without their punctuation, and "Sales - Tax" is still not "Sales Tax".
        var column = Layout.Find(header, name);
        var isSum = name.Contains(" - ", StringComparison.Ordinal) || name.Contains(" + ", StringComparison.Ordinal);
        column = column >= 0 && isSum && !header.Names[column].AsSpan().ContainsAny("-+–") && !name.Contains('|') ? -1
            : column;
        return column < 0 && int.TryParse(name, out var number) && number >= 1 && number <= header.Count ? number - 1
            : column;
    }
}
