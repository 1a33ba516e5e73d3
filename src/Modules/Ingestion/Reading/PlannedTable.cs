namespace LiveInsight.Ingestion;

/// <summary>A table with its plans: one, or for JSON one for each shape of record.</summary>
internal sealed class PlannedTable
{
    private const int MostPlans = 200;

    private readonly Planner planner;
    private readonly List<Row> first = [];
    private readonly bool firstIsAll = true;

    public PlannedTable(Table table, Planner planner)
    {
        (Table, this.planner) = (table, planner);
        var records = 0;
        foreach (var record in table.Read())
        {
            FirstProblem ??= record.Problem is null ? null : $"{table.Unit} {record.Position}: {record.Problem}";
            first.AddRange(Enumerable.Range(0, record.Count).Select(index => record[index].Copy()));
            if (first.Count >= Evidence.FirstRows || ++records > 100 * Evidence.FirstRows)
            {
                firstIsAll = false;
                break;
            }
        }

        // The widest first, so that a record which lacks a key is read like those that have it.
        foreach (var header in table.Header is { } only
            ? [only]
            : first.Select(row => row.Header).Distinct().OrderByDescending(header => header.Count).ToList())
        {
            if (Covering(header) is null)
            {
                Plans.Add(planner.Make(EvidenceFor(header)));
            }
        }
    }

    public Table Table { get; }

    public List<Plan> Plans { get; } = [];

    public string? FirstProblem { get; }

    public bool IsEmpty => first.Count == 0;

    /// <summary>Why the table cannot be read. A few odd records among readable ones are only rejected.</summary>
    public RefusalException? Refusal =>
        Plans.Find(plan => plan.Refusal is not (null or UnrecognisedException) && IsCommon(plan.Header))?.Refusal
        ?? (Plans.Count > 0 && Plans.TrueForAll(plan => plan.Refusal is not null) ? Plans[0].Refusal : null);

    public Evidence EvidenceFor(Header header) =>
        new(header, [.. first.Where(row => row.Header == header)], AllRows, isWhole: true);

    public Plan PlanFor(Header header, Record record)
    {
        var known = header == Table.Header ? Plans[0] : Plans.Find(plan => plan.Header == header) ?? Covering(header);
        if (known is not null)
        {
            return known;
        }

        // A shape that first turns up late. Past a bound it is judged alone, so that a file of ever new shapes is not
        // read over and over.
        List<Row> rows =
            [.. Enumerable.Range(0, record.Count).Select(index => record[index]).Where(row => row.Header == header)
            .Select(row => row.Copy())];
        var made = planner.Make(
            Plans.Count < MostPlans / 10 ? new Evidence(header, rows, Table.Rows, isWhole: true) : Evidence.Of(rows));
        if (Plans.Count < MostPlans)
        {
            Plans.Add(made);
        }

        return made;
    }

    private IEnumerable<Row> AllRows() => firstIsAll ? first : Table.Rows();

    private bool IsCommon(Header header) =>
        first.Count(row => row.Header.Names.SequenceEqual(header.Names)) * 10 >= first.Count;

    private Plan? Covering(Header header)
    {
        var wider = Plans.Find(plan => plan.Refusal is null && plan.Header.LinesPrefix == header.LinesPrefix
            && header.Names.All(plan.Header.Names.Contains));

        // With plain names a record says for itself what it is, and one with fewer keys may be of another kind.
        return wider is { IsPlain: true, Holds: Holds.Sales }
            && !wider.Sources.Any(source => source.Key is Field.Amount or Field.UnitPrice
                && header.Names.Contains(wider.Header.Names[source.Value.Column]))
            ? null
            : wider;
    }
}
