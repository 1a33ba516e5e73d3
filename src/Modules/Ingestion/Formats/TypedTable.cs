namespace LiveInsight.Ingestion;

/// <summary>Typed records: an SQL table's rows, or those of an Avro or Parquet file.</summary>
internal sealed class TypedTable(
    string name, string format, Func<IEnumerable<NestedRecord>> read, long count, LimitSettings limits)
    : Table(name, format)
{
    private readonly Flattener flat = new(limits);

    public override long ExpectedRows => count;

    public override IEnumerable<Record> Read(TextPlace from = default)
    {
        var record = new Record();
        long position = 0;
        foreach (var typed in read())
        {
            record.Start(++position);
            flat.Flatten(typed.Shape, typed.Values, record);
            Progress = (double)position / count;
            yield return record;
        }
    }
}
