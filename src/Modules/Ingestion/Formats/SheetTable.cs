using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace LiveInsight.Ingestion;

/// <summary>
/// A sheet of a workbook. Its XML is slow to read, so it is read once into a plain copy, which also brings out any
/// damage.
/// </summary>
internal sealed class SheetTable : GridTable
{
    private readonly Content copy;

    private SheetTable(string name, Content copy, long rows, HeaderFinder finder)
        : base(name, "workbook sheet", finder) => (this.copy, ExpectedRows, HasFixedColumns) = (copy, rows, true);

    public override long ExpectedRows { get; }

    public static List<Table> OpenAll(
        string name, Content content, Spool spool, HeaderFinder finder, LimitSettings limits)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var book = ExcelReaderFactory.CreateReader(content.Open());
        var tables = new List<Table>();
        do
        {
            var (first, positions) = (new List<Row>(), new List<long>());
            var notes = new SideNotes();
            long rows = 0;
            var copy = spool.Add(stream =>
            {
                using var writer = new BinaryWriter(new BufferedStream(stream, 1 << 16), Encoding.UTF8);
                foreach (var (row, position) in RowsOf(book, limits))
                {
                    Write(writer, row, rows = position);
                    notes.Count(row);
                    if (first.Count < HeaderFinder.RowsSearched)
                    {
                        first.Add(row.Copy());
                        positions.Add(position);
                    }
                }

                writer.Flush();
            });
            var beforeNotes = notes.Remove(first);
            if (finder.Find(first, favoursPoint: false) is { } found)
            {
                var sheet = new SheetTable(
                    $"{name}{(name.Length > 0 ? ", " : "")}sheet {book.Name}", copy, rows, finder);
                sheet.Sheet = book.Name.Trim();
                sheet.Use(found, positions);
                sheet.LeaveOutNotes(beforeNotes);
                tables.Add(sheet);
            }
        }
        while (book.NextResult());
        return tables;
    }

    public override IEnumerable<Record> Read(TextPlace from = default)
    {
        using var reader = new BinaryReader(new BufferedStream(copy.Open(), 1 << 16), Encoding.UTF8);
        var record = new Record();
        var header = Header!;
        while (reader.BaseStream.Position < copy.Length)
        {
            record.Start(reader.Read7BitEncodedInt64());
            var row = record.AddRow();
            for (var cells = reader.Read7BitEncodedInt(); cells > 0; cells--)
            {
                row.Add(reader.ReadString(), reader.ReadBoolean());
            }

            if (Admit(record, ref header))
            {
                Progress = (double)record.Position / ExpectedRows;
                yield return record;
            }
        }
    }

    private static void Write(BinaryWriter writer, Row row, long position)
    {
        writer.Write7BitEncodedInt64(position);
        writer.Write7BitEncodedInt(row.Count);
        for (var column = 0; column < row.Count; column++)
        {
            writer.Write(row[column].ToString());
            writer.Write(row.IsNumber(column));
        }
    }

    private static IEnumerable<(Row Row, long Position)> RowsOf(IExcelDataReader book, LimitSettings limits)
    {
        var row = new Row();
        var merged =
            (book.MergeCells ?? []).Where(range => range.ToRow > range.FromRow).ToLookup(range => range.FromRow);
        var spanning = new Dictionary<int, (object Value, int LastRow)>();
        for (var index = 0; book.Read(); index++)
        {
            // A date or a name that is merged over several rows holds for each. A number would be counted several
            // times.
            foreach (var range in merged[index].Where(range => range.FromColumn < book.FieldCount
                && book.GetValue(range.FromColumn) is string or DateTime))
            {
                spanning[range.FromColumn] = (ValueOf(book, range.FromColumn)!, range.ToRow);
            }

            row.Clear();
            for (var column = 0; column < Math.Min(book.FieldCount, limits.Columns + 1); column++)
            {
                row.AddValue(ValueOf(book, column)
                    ?? (spanning.TryGetValue(column, out var above) && index <= above.LastRow ? above.Value : null));
            }

            if (row.Width > 0)
            {
                yield return row.Width <= limits.Columns
                    ? (row, index + 1)
                    : throw new RefusalException(limits.TooManyColumns);
            }
        }
    }

    private static object? ValueOf(IExcelDataReader book, int column) => book.GetValue(column) switch
    {
        // A time is kept as a fraction of a day, which seldom comes out at a whole second.
        DateTime time when new DateTime(
            (time.Ticks + (TimeSpan.TicksPerSecond / 2)) / TimeSpan.TicksPerSecond
                * TimeSpan.TicksPerSecond) is var rounded =>
            rounded.Year <= 1904 ? TimeOnly.FromDateTime(rounded) : rounded,

        // The code 007 is kept as 7, with a format that shows its zeros.
        double code when code % 1 == 0 && book.GetNumberFormatString(column) is ['0', '0', ..] zeros
            && !zeros.AsSpan().ContainsAnyExcept('0') =>
            code.ToString(zeros, CultureInfo.InvariantCulture),
        var value => value,
    };
}
