namespace LiveInsight.Ingestion;

/// <summary>A table with a column for each product or each day, read as one with a row for each filled cell.</summary>
internal sealed class WideTable : DerivedTable
{
    private const int FewestColumns = 3;

    /// <summary>Whole numbers that are usually larger than this are as likely money as units.</summary>
    private const int MostUnits = 500;

    private static readonly HashSet<string> CalendarParts =
        Words.Set("year quarter month week day weekday dayofweek hour minute id index no unnamed0");

    // A date beside numbers is also how weather, advertising and web traffic are reported.
    private static readonly string[] OtherMeasures =
    [
        "pct", "temp", "humid", "rain", "wind", "rate", "ratio", "avg", "average", "mean", "click", "view", "visit",
            "session", "user",
        "impression", "spend", "budget", "balance", "open", "close", "score", "count", "number", "hours", "cost",
            "entries", "exits",
    ];

    private readonly int[] kept;
    private readonly int[] spread;

    private WideTable(Table source, int[] kept, int[] spread, Field across, Field cells)
        : base(source)
    {
        (this.kept, this.spread) = (kept, spread);
        var header = source.Header!;
        Header = new Header([.. kept.Select(column => header.Names[column]), across.Name(),
            cells.Name()])
        { FavoursPoint = header.FavoursPoint };
        var other = cells == Field.Amount ? "units, pass --set cells=quantity" : "money, pass --set cells=amount";
        Warnings.Add(
            $"It has a column for each {Noun(across)}, and its cells are read as {cells.Name()}. If they are {other}.");
    }

    /// <summary>Null unless some columns are headed by dates.</summary>
    /// <exception cref="RefusalException">Its cells could be units or money.</exception>
    public static WideTable? ByDay(Table table, Instructions stated)
    {
        var days = table.Header is { } header ? HeaderFinder.DateColumns(header.Names) : [];
        if (days.Length == 0)
        {
            return null;
        }

        var names = table.Header!.Names;
        bool Means(int column, Field field) => Vocabulary.Of(names[column]).Any(meaning => meaning.Field == field);
        int[] kept = [.. Enumerable.Range(0, names.Count).Except(days)
            .Where(column => !Words.MentionsTotal(names[column]) && !Means(column, Field.Amount))];
        var cells = stated.Cells ?? (kept.Any(column => Means(column, Field.UnitPrice)) ? Field.Quantity
            : kept.Any(column => Means(column, Field.Currency)) ? Field.Amount
            : CellsOf(table, days, Field.Time));
        return new WideTable(table, kept, days, Field.Time, cells);
    }

    /// <summary>Null unless it is a date, perhaps a store, and numbers under names that mean nothing else.</summary>
    /// <exception cref="RefusalException">Its cells could be units or money.</exception>
    public static WideTable? ByProduct(PlannedTable planned, Instructions stated)
    {
        if (planned is not { Table.Header: { IsMissing: false } header, IsEmpty: false, Plans: [{ Layout: null }] })
        {
            return null;
        }

        var evidence = planned.EvidenceFor(header);
        var columns = Enumerable.Range(0, header.Count).Where(column => !Words.IsTotal(header.Names[column])).ToList();
        bool Means(int column, params Field[] fields) =>
            Vocabulary.Of(header.Keys[column]).Any(meaning => fields.Contains(meaning.Field));
        bool IsDate(int column) =>
            evidence.Mostly(column, value => TimeParser.Parse(value) is { HasDate: true, IsNumber: false });
        int[] kept = [.. columns.Where(column => IsDate(column) || Means(column, Field.Store))];
        int[] spread = [.. columns.Except(kept)
            .Where(column => evidence.IsNumeric(column) && !CalendarParts.Contains(header.Keys[column]))];
        var hasTotal = spread.Contains(planned.Plans[0].ColumnOf(Field.Amount));
        spread = [.. spread.Where(column => column != planned.Plans[0].ColumnOf(Field.Amount))];

        // A log of sales has many rows for one date, and a table of products has one.
        var rows = evidence.Sample.DistinctBy(row => string.Join('\n', kept.Select(column => row[column].ToString())));
        var areProducts = spread.Length >= FewestColumns && !hasTotal && rows.Count() * 10 >= evidence.Sample.Count * 9
            && !columns.Any(column =>
            Means(column, Field.Product, Field.Sku, Field.Transaction, Field.Quantity, Field.Amount, Field.UnitPrice))
            && !spread.Any(column => Vocabulary.Read(header.Names[column]).Is(Topic.Tender))
            && !spread.Any(column => Vocabulary.Read(header.Names[column]) is { IsUnderstood: true, IsId: true })
            && !spread.Any(column => OtherMeasures.Any(header.Keys[column].Contains));
        return kept.Count(IsDate) == 1 && (areProducts || (stated.Cells is not null && spread.Length > 0))
            ? new WideTable(planned.Table, kept, spread, Field.Product, stated.Cells
            ?? CellsOf(planned.Table, spread, Field.Product))
            : null;
    }

    /// <summary>The answer that a table has a column for each product, if its columns allow that.</summary>
    public static IEnumerable<Answer> AnswersFor(Figures figures) =>
        figures.Of(Role.Unknown).Count >= FewestColumns && !figures.Plan.Has(Field.Product)
            ? [new Answer("None: each column has the units of a product").Setting("cells", Field.Quantity)]
            : [];

    public override IEnumerable<Record> Read(TextPlace from = default)
    {
        var cell = new Record();
        foreach (var record in ReadSource(from))
        {
            if (record.Count != 1)
            {
                yield return record;
                continue;
            }

            var row = record[0];
            var isUnnamed = kept.Length > 1 && kept.All(column => !IsFilled(row[column]));
            var isTotal = isUnnamed || kept.Any(column => Words.IsTotal(row[column]));
            foreach (var column in spread.Where(column => !isTotal && IsFilled(row[column])))
            {
                cell.Start(record.Position);
                var one = cell.AddRow();
                Array.ForEach(kept, shared => one.Add(row[shared], row.IsNumber(shared)));
                one.Add(Source.Header!.Names[column]);
                one.Add(row[column], row.IsNumber(column));
                one.Header = Header!;
                yield return cell;
            }
        }
    }

    private static string Noun(Field across) => across == Field.Time ? "day" : "product";

    private static bool IsFilled(ReadOnlySpan<char> cell) =>
        !Words.IsBlankValue(cell) && NumberText.Parse(cell)?.Value != 0;

    /// <summary>Money shows a currency, and units are mostly whole.</summary>
    private static Field CellsOf(Table table, int[] columns, Field across)
    {
        List<string> cells = [.. table.Rows().Take(200)
            .SelectMany(row => columns.Select(column => row[column].ToString())).Where(cell => IsFilled(cell))];
        if (cells.Count(cell => cell.Any(char.IsSymbol)
            || NumberText.Parse(cell)?.Currency is not null) * 2 > cells.Count)
        {
            return Field.Amount;
        }

        var doubt = new Doubt($"It seems to have a column for each {Noun(across)}. Are its cells units or money?",
            [new Answer("Units").Setting("cells", Field.Quantity), new Answer("Money").Setting("cells", Field.Amount)]);
        return cells.Count(
            cell => NumberText.Parse(cell)?.Value is <= MostUnits and var n && n % 1 == 0) * 2 >= cells.Count
            ? Field.Quantity
            : throw new DoubtException(doubt.Describe(), [doubt]);
    }
}
