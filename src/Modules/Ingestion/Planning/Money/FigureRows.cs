namespace LiveInsight.Ingestion;

/// <summary>
/// The rows that a sale's money is judged on: the sample, and later rows for columns that are rarely set.
/// </summary>
internal sealed class FigureRows
{
    private const int EnoughRows = 20;
    private const int MostAddedRows = 100;

    private readonly Plan plan;
    private readonly List<Row> rows;
    private readonly DecimalMark usualMark;

    /// <param name="mayBeRare">Columns that may be zero in all of the first rows, such as a discount.</param>
    public FigureRows(Plan plan, Evidence evidence, IEnumerable<int> mayBeRare)
    {
        this.plan = plan;
        usualMark = plan.DecimalMarks.Values.FirstOrDefault(mark => mark >= DecimalMark.Point, DecimalMark.LikelyPoint);
        rows = [.. evidence.Sample.Where(plan.IsLine)];
        Leading = rows.Count;
        var wanted = mayBeRare.Distinct().Where(column => rows.Count(row => IsSet(row, column)) < EnoughRows)
            .ToDictionary(column => column, _ => MostAddedRows);
        foreach (var row in evidence.SampleIsAll || wanted.Count == 0 ? [] : evidence.Own().Skip(evidence.Sample.Count))
        {
            var column = wanted.Keys.FirstOrDefault(column => IsSet(row, column), -1);
            if (column >= 0 && plan.IsLine(row))
            {
                rows.Add(row.Copy());
                if (--wanted[column] == 0 && wanted.Remove(column) && wanted.Count == 0)
                {
                    break;
                }
            }
        }
    }

    public int Count => rows.Count;

    /// <summary>The rows that follow each other from the start, and so hold whole orders.</summary>
    public int Leading { get; }

    public string Text(int row, int column) => rows[row][column].ToString();

    /// <summary>With their signs. A blank is NaN.</summary>
    public double[] Numbers(Source source)
    {
        var scale = source.Marks.HasFlag(Marks.Cents) ? 100 : 1;
        double Sum(Row row) => source.Addends.Aggregate(Read(row, source.Column), (sum, addend) =>
            Read(row, addend.Column) is var value && double.IsNaN(value) ? sum
                : (double.IsNaN(sum) ? 0 : sum) + (addend.Sign * value));
        return [.. rows.Select(row => Sum(row) / scale)];
    }

    public bool ShowsPercent(int column) => rows.Exists(row => row[column].EndsWith('%'));

    /// <summary>The numbers of the leading rows that share the given cells. With no columns, all of them.</summary>
    public List<int[]> GroupBy(params int[] columns) =>
    [
        .. Enumerable.Range(0, Leading).Where(row => columns.Length == 0 || !rows[row][columns[0]].IsEmpty)
            .GroupBy(row => string.Join('\n', columns.Select(column => Text(row, column))))
                .Select(group => group.ToArray()),
    ];

    private bool IsSet(Row row, int column) =>
        row[column].ContainsAnyInRange('1', '9') && Figure.IsSet(Read(row, column));

    private double Read(Row row, int column)
    {
        var mark = row.IsNumber(column) ? DecimalMark.Point : plan.DecimalMarks.GetValueOrDefault(column, usualMark);
        return (double?)NumberText.Parse(row[column])?.Under(mark) ?? double.NaN;
    }
}
