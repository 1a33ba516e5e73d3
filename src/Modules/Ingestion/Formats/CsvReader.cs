using nietras.SeparatedValues;

namespace LiveInsight.Ingestion;

/// <summary>
/// Reads separated values. Sep finds the lines and cells. It would take any quote as opening a cell, and an inch mark
/// would swallow the lines after it, so lines with quotes go through <see cref="CsvLine"/>.
/// </summary>
internal sealed class CsvReader(TextReader text, char separator, long linesBefore, bool growing, LimitSettings limits)
    : IDisposable
{
    private const int MostLinesInCell = 500;

    private readonly SepReader lines =
        new SepReaderOptions(new Sep(separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            DisableQuotesParsing = true,
        }.From(text);

    // Lines that were read in search of a closing quote, and are records of their own after all.
    private readonly Stack<string> again = new();

    public long Line { get; private set; } = linesBefore;

    /// <summary>A growing file ended inside quotes.</summary>
    public bool IsUnfinished { get; private set; }

    public bool Next(Record record)
    {
        ReadOnlySpan<char> line;
        var isFresh = again.Count == 0;
        if (!isFresh)
        {
            line = again.Pop();
        }
        else if (lines.MoveNext())
        {
            line = lines.Current.Span;
        }
        else
        {
            return false;
        }

        record.Start(++Line);
        var row = record.AddRow();
        if (line.Length > limits.LineLength)
        {
            record.Fail(limits.LineTooLong);
        }
        else if (isFresh && !line.Contains('"'))
        {
            var cells = lines.Current;
            row.Load(line);
            var count = Math.Min(cells.ColCount, limits.Columns + 1);
            for (int column = 0, start = 0; column < count; column++)
            {
                var length = cells[column].Span.Length;
                row.Cut(start, length);
                start += length + 1;
            }
        }
        else if (CsvLine.Split(line, separator, row, limits.Columns) == Quotes.Open && !ReadToClosingQuote(row))
        {
            record.Fail("A quote opens a cell and is never closed. Close it, or write a quote inside a cell twice.");
        }

        return !IsUnfinished;
    }

    public void Dispose()
    {
        lines.Dispose();
        text.Dispose();
    }

    private bool ReadToClosingQuote(Row row)
    {
        var taken = new List<string>();
        var quotes = Quotes.Open;
        for (long length = 0;
            quotes == Quotes.Open && length <= limits.LineLength && taken.Count < MostLinesInCell;
            length += taken[^1].Length)
        {
            if (again.Count == 0 && !lines.MoveNext())
            {
                IsUnfinished = growing;
                break;
            }

            taken.Add(again.Count > 0 ? again.Pop() : lines.Current.Span.ToString());
            row.Extend("\n");
            quotes = CsvLine.Split(taken[^1], separator, row, limits.Columns, continues: true);
        }

        if (quotes == Quotes.Closed)
        {
            Line += taken.Count;
            return true;
        }

        taken.Reverse();
        taken.ForEach(again.Push);
        return false;
    }
}
