namespace LiveInsight.Ingestion;

/// <summary>A file of separated values.</summary>
internal sealed class CsvTable : GridTable
{
    private readonly TextContent text;
    private readonly LimitSettings limits;
    private readonly char separator;
    private readonly int lineBytes;

    private CsvTable(string name, TextContent text, Trial trial, HeaderFinder finder, LimitSettings limits)
        : base(name, $"{NameOf(trial.Separator)}-separated text, {text.EncodingName}", finder)
    {
        (this.text, this.limits, separator) = (text, limits, trial.Separator);
        lineBytes = text.Head.Length / (1 + Math.Max(text.Head.AsSpan().Count('\n'), text.Head.AsSpan().Count('\r')));
        Use(trial.Found!, trial.Positions);
        LeaveOutNotes(trial.BeforeNotes);

        // Some writers leave out blank cells at the end of a row. Elsewhere a short row has lost a cell, and the rest
        // may have shifted.
        var data = trial.Rows.Skip(trial.Found!.Index + 1).Where(row => row.Width > 2).ToList();
        var shorter = data.Where(row => row.Count < Header!.Count).ToList();
        Narrowest = shorter.Count >= 3 && shorter.Count * 4 >= data.Count
            ? shorter.Min(row => row.Count)
            : Header!.Count;
    }

    public override string Unit => "line";

    public override long ExpectedRows => 16 + (text.Content.Length * 9 / 8 / Math.Max(8, lineBytes));

    /// <summary>Null when no separator makes a table of it.</summary>
    public static CsvTable? Open(string name, TextContent text, HeaderFinder finder, LimitSettings limits)
    {
        Trial? best = null;
        foreach (var separator in CsvLine.Separators.Where(text.Head.Contains)
            .OrderByDescending(separator => text.Head.AsSpan().Count(separator)))
        {
            var trial = Try(text, separator, finder, limits);
            best = trial.Found is not null && (best is null || trial.Score.CompareTo(best.Score) > 0) ? trial : best;
            if (best?.Found!.Known >= 4)
            {
                break;
            }
        }

        return best is null ? null
            : best.Found!.Header.Count > limits.Columns ? throw new RefusalException(limits.TooManyColumns)
            : new CsvTable(name, text, best, finder, limits);
    }

    public override IEnumerable<Record> Read(TextPlace from = default)
    {
        using var bytes = text.OpenBytes(from.Offset);
        using var reader =
            new CsvReader(text.OpenText(bytes, limits.LineLength), separator, from.Lines, text.IsGrowing, limits);
        var record = new Record();
        var header = Header!;
        while (reader.Next(record))
        {
            if (Admit(record, ref header))
            {
                Progress = (double)bytes.Position / text.Content.Length;
                yield return record;
            }
        }

        End = reader.IsUnfinished || header != Header ? null : new TextPlace(text.Content.Length, reader.Line);
    }

    private static string NameOf(char separator) =>
        separator switch { ',' => "comma", ';' => "semicolon", '\t' => "tab", _ => "pipe" };

    private static Trial Try(TextContent text, char separator, HeaderFinder finder, LimitSettings limits)
    {
        using var reader =
            new CsvReader(text.OpenText(text.OpenBytes(0), limits.LineLength), separator, 0, text.IsGrowing, limits);
        var (record, rows, positions) = (new Record(), new List<Row>(), new List<long>());
        while (rows.Count < HeaderFinder.RowsSearched && reader.Next(record))
        {
            if (record.Count > 0 && record[0].Width > 0)
            {
                rows.Add(record[0].Copy());
                positions.Add(record.Position);
            }
        }

        // A sheet that is saved as text has as many cells in every row.
        var notes = new SideNotes();
        rows.ForEach(notes.Count);
        var beforeNotes = rows.TrueForAll(row => row.Count == rows[0].Count) ? notes.Remove(rows) : null;
        return new Trial(separator, rows, positions, finder.Find(rows, favoursPoint: separator == ','), beforeNotes);
    }

    private sealed record Trial(
        char Separator, List<Row> Rows, List<long> Positions, FoundHeader? Found, int? BeforeNotes)
    {
        public (int Known, int EvenRows, int Columns) Score =>
            (Found!.Known, Rows.Count(row => row.Count == Found.Header.Count), Found.Header.Count);
    }
}
