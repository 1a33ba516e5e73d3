namespace LiveInsight.Ingestion;

/// <summary>A table as its layout's row rules leave it.</summary>
internal sealed class ShapedTable : DerivedTable
{
    private readonly RecordShaper shaper;
    private readonly bool hasMemory;

    private ShapedTable(Table source, RecordShaper shaper, RowShaper first)
        : base(source)
    {
        (this.shaper, hasMemory) = (shaper, first.HasMemory);
        Header = source.Header is null ? null : first.Header;
    }

    /// <summary>The table itself, if its rows need nothing done to them.</summary>
    public static Table Of(Table table, Planner planner)
    {
        var shaper = new RecordShaper(planner);
        var header = table.Header ?? table.Rows().FirstOrDefault()?.Header;
        return header is not null && shaper.For(header) is { } first ? new ShapedTable(table, shaper, first) : table;
    }

    public override IEnumerable<Record> Read(TextPlace from = default)
    {
        Row? above = null;
        foreach (var record in ReadSource(from))
        {
            if (shaper.Shape(record, ref above))
            {
                yield return record;
            }
        }

        End = hasMemory ? null : Source.End;
    }
}
