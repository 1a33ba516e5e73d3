namespace LiveInsight.Ingestion;

/// <summary>
/// A summary with a column for each day and a row for each figure, read as one with a row for each day.
/// </summary>
internal sealed class TransposedTable : DerivedTable
{
    private const int MostFigures = 200;

    private readonly List<Row> figures;
    private readonly int[] days;

    private TransposedTable(Table source, List<Row> figures, int[] days)
        : base(source)
    {
        (this.figures, this.days) = (figures, days);
        var names = new Row();
        names.Add("Date");
        figures.ForEach(figure => names.Add(figure[0]));
        Header = HeaderFinder.HeaderOf(names, source.Header!.FavoursPoint);
    }

    public override string Unit => "column";

    /// <summary>
    /// Null unless dates head its columns, and the first column names figures such as net sales and tax.
    /// </summary>
    public static TransposedTable? Of(Table table, HeaderFinder finder)
    {
        if (table.Header is not { } header || HeaderFinder.DateColumns(header.Names) is not ([1, ..] and var days))
        {
            return null;
        }

        List<Row> figures = [.. table.Rows().Take(MostFigures + 1).Select(row => row.Copy())];
        var names = new Row();
        figures.ForEach(figure => names.Add(figure[0]));
        return figures.Count <= MostFigures && finder.KnownNames(names) is >= 2 and var known
            && known * 3 >= figures.Count
            ? new TransposedTable(table, figures, days)
            : null;
    }

    public override IEnumerable<Record> Read(TextPlace from = default)
    {
        var record = new Record();
        foreach (var day in days)
        {
            record.Start(day + 1);
            var row = record.AddRow();
            row.Header = Header!;
            row.Add(Source.Header!.Names[day]);
            figures.ForEach(figure => row.Add(figure[day], figure.IsNumber(day)));
            yield return record;
        }
    }
}
