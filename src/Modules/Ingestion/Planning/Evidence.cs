namespace LiveInsight.Ingestion;

/// <summary>
/// The rows that a plan is made from: the first few at once, and the whole table only when those leave a doubt.
/// </summary>
/// <param name="all">Every row of the table, of whatever header. They are not kept.</param>
/// <param name="isWhole">False on a stream, where more rows will follow.</param>
internal sealed class Evidence(Header header, IReadOnlyList<Row> first, Func<IEnumerable<Row>> all, bool isWhole)
{
    public const int FirstRows = 40;
    private const int SampleRows = 2_000;

    private readonly Dictionary<int, List<string>> values = [];
    private List<Row>? sample;

    public Header Header { get; } = header;

    public bool IsWhole { get; } = isWhole;

    public IReadOnlyList<Row> First { get; } = first;

    public IReadOnlyList<Row> Sample => sample ??= [.. Own().Take(SampleRows).Select(row => row.Copy())];

    public bool SampleIsAll => Sample.Count < SampleRows;

    public static Evidence Of(IReadOnlyList<Row> rows) => new(rows[0].Header, rows, () => rows, isWhole: false);

    /// <summary>Every row with this header.</summary>
    public IEnumerable<Row> Own() =>
        all().Where(row => row.Header == Header
            || (row.Header.Count == Header.Count && row.Header.Names.SequenceEqual(Header.Names)));

    /// <summary>Every row that has a column of this name, with its place there.</summary>
    public IEnumerable<(Row Row, int Column)> Whole(int column)
    {
        var (last, place) = (Header, column);
        foreach (var row in all())
        {
            (last, place) = row.Header == last ? (last, place) : (row.Header, row.Header.IndexOf(Header.Names[column]));
            yield return (row, place);
        }
    }

    /// <summary>The first cells of a column that are not blank.</summary>
    public List<string> Values(int column)
    {
        List<string> From(IEnumerable<Row> rows) =>
            [.. rows.Where(row => !Words.IsBlankValue(row[column])).Take(FirstRows)
                .Select(row => row[column].ToString())];
        if (!values.TryGetValue(column, out var found))
        {
            values[column] = found = From(First) is var early && early.Count * 4 >= First.Count ? early : From(Sample);
        }

        return found;
    }

    /// <summary>How many different values a column has in the sample.</summary>
    public int Distinct(int column) =>
        Sample.Where(row => !Words.IsBlankValue(row[column])).Select(row => row[column].ToString()).Distinct().Count();

    /// <summary>Most cells pass the test. A few damaged ones, or a total row, do not change what a column is.</summary>
    public bool Mostly(int column, Func<string, bool> test, bool ifEmpty = false) =>
        Values(column) is { Count: > 0 } cells ? cells.Count(test) * 2 >= cells.Count : ifEmpty;

    public bool IsNumeric(int column, bool ifEmpty = false) =>
        Mostly(column, value => NumberText.Parse(value) is not null, ifEmpty);
}
