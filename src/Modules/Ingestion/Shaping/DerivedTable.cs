namespace LiveInsight.Ingestion;

/// <summary>A table whose records are made from another's, and keep their positions.</summary>
internal abstract class DerivedTable : Table
{
    protected DerivedTable(Table source)
        : base(source.Name, source.Format) =>
        (Source, Header, Member, Sheet, Warnings) =
            (source, source.Header, source.Member, source.Sheet, [.. source.Warnings]);

    public override string Unit => Source.Unit;

    public override long ExpectedRows => Source.ExpectedRows;

    protected Table Source { get; }

    protected IEnumerable<Record> ReadSource(TextPlace from = default)
    {
        foreach (var record in Source.Read(from))
        {
            Progress = Source.Progress;
            yield return record;
        }
    }
}
