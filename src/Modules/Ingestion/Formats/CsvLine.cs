namespace LiveInsight.Ingestion;

internal enum Quotes
{
    Closed,

    /// <summary>The last cell's quote is still open, so the record goes on in the next line.</summary>
    Open,

    /// <summary>Text follows a quote that should have ended its cell.</summary>
    Stray,
}

/// <summary>
/// Splits a line that has quotes. A quote counts only at the start of a cell, so <c>12" pizza</c> stays as it is.
/// </summary>
internal static class CsvLine
{
    public const string Separators = ",;\t|";

    /// <param name="continues">The line goes on with the row's last cell, inside its quotes.</param>
    public static Quotes Split(ReadOnlySpan<char> line, char separator, Row row, int mostCells, bool continues = false)
    {
        var quotes = Quotes.Closed;
        while (row.Count <= mostCells)
        {
            var quoted = continues;
            if (!continues && line.TrimStart(' ') is ['"', ..] or ['=', '"', ..])
            {
                line = line[(line.IndexOf('"') + 1)..];
                quoted = true;
                row.Add(default);
            }

            if (quoted && !TakeQuoted(ref line, row))
            {
                return Quotes.Open;
            }

            var end = line.IndexOf(separator);
            var rest = end < 0 ? line : line[..end];
            if (!quoted)
            {
                row.Add(rest);
            }
            else if (!rest.IsWhiteSpace())
            {
                row.Extend(rest);
                quotes = continues ? Quotes.Stray : quotes;
            }

            if (end < 0)
            {
                break;
            }

            line = line[(end + 1)..];
            continues = false;
        }

        return quotes;
    }

    private static bool TakeQuoted(ref ReadOnlySpan<char> line, Row row)
    {
        for (int quote; (quote = line.IndexOf('"')) >= 0;)
        {
            var doubled = line[quote..] is [_, '"', ..];
            row.Extend(line[..(doubled ? quote + 1 : quote)]);
            line = line[(quote + (doubled ? 2 : 1))..];
            if (!doubled)
            {
                return true;
            }
        }

        row.Extend(line);
        return false;
    }
}
