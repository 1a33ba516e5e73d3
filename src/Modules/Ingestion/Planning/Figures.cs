namespace LiveInsight.Ingestion;

/// <summary>A sample's numbers by column, for trying sums on. They are only evidence, so floats will do; a blank is NaN.</summary>
internal sealed class Figures
{
    private const int EnoughRows = 20;
    private const int MostAddedRows = 200;

    private readonly Plan plan;
    private readonly List<Row> rows;
    private readonly Dictionary<int, double[]> columns = [];

    /// <param name="rare">
    /// Columns that may be zero in all of the first rows, such as a discount. The file is searched for rows where they are not.
    /// </param>
    public Figures(Plan plan, Evidence evidence, IEnumerable<int> rare)
    {
        this.plan = plan;
        rows = [.. evidence.Sample.Where(row => plan.LineRows is not var (column, value)
            || row[column].Equals(value, StringComparison.OrdinalIgnoreCase))];
        Leading = rows.Count;
        foreach (var column in evidence.SampleIsAll
            ? []
            : rare.Where(column => rows.Count(row => IsSet(Read(row, column))) < EnoughRows).ToList())
        {
            rows.AddRange(evidence.Own().Skip(evidence.Sample.Count).Where(row => IsSet(Read(row, column))).Take(MostAddedRows)
                .Select(row => row.Copy()));
        }
    }

    public int Count => rows.Count;

    /// <summary>The rows that follow each other from the start, and so hold whole orders.</summary>
    public int Leading { get; }

    /// <summary>Sizes, without signs: tills differ in which figures of a return they write as negative.</summary>
    public double[] this[int column] =>
        columns.TryGetValue(column, out var known) ? known : columns[column] = [.. rows.Select(row => Math.Abs(Read(row, column)))];

    public static bool IsSet(double value) => value is not (0 or double.NaN);

    public static double Median(IEnumerable<double> values) =>
        values.Where(double.IsFinite).Order().ToList() is { Count: > 0 } sorted ? sorted[sorted.Count / 2] : double.NaN;

    public bool HasAny(int column) => this[column].Any(IsSet);

    public bool HasNegatives(int column) => rows.Exists(row => Read(row, column) < 0);

    public bool IsWhole(int column) => this[column].Count(value => value % 1 > 0) * 10 <= Count;

    public bool ShowsPercent(int column) => rows.Exists(row => row[column].EndsWith('%'));

    public string Text(int row, int column) => rows[row][column].ToString();

    /// <summary>The numbers of the rows that share the given cells, among the leading ones.</summary>
    public List<int[]> GroupBy(params int[] keys) =>
        [.. Enumerable.Range(0, Leading).Where(row => !rows[row][keys[0]].IsEmpty)
            .GroupBy(row => string.Join('\n', keys.Select(key => Text(row, key)))).Select(group => group.ToArray())];

    private double Read(Row row, int column)
    {
        var mark = row.IsNumber(column) ? DecimalMark.Point : plan.DecimalMarks.GetValueOrDefault(column, DecimalMark.LikelyPoint);
        var value = (double?)NumberText.Parse(row[column])?.Under(mark) ?? double.NaN;
        return column >= 0 && Vocabulary.Of(plan.Header.Keys[column]).Any(meaning => meaning.Marks.HasFlag(Marks.Cents))
            ? value / 100
            : value;
    }
}
