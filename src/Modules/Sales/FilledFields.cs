namespace LiveInsight.Sales;

/// <summary>Reads only the lines that are new since it last looked, and only the fields that were empty then.</summary>
internal sealed class FilledFields(IStore store, ISaleModel model) : IFilledFields
{
    private readonly Lock reading = new();
    private readonly HashSet<SaleField> filled = [];
    private long seen, seenReference;

    public IReadOnlyList<string> Names(CancellationToken cancel)
    {
        lock (reading)
        {
            (seen, seenReference) = store.Read(Look, cancel);
            return [.. model.All.Where(filled.Contains).Select(field => field.Measure ?? field.Name)];
        }
    }

    private static string IsFilled(Column column) =>
        column.Kind == ColumnKind.Text ? $"{column} IS NOT NULL" : $"{column} <> 0";

    private (long Revision, long Reference) Look(IStoreReader reader)
    {
        // Reference data fills stored lines too.
        var reference = reader.RevisionOf(Topics.Reference);
        var empty = model.All.Where(field => field.Role != FieldRole.Detail || field.Column == SaleLine.Transaction)
            .Except(filled).ToList();
        if (empty.Count > 0)
        {
            var tests = empty.Select(field => $"max(CASE WHEN {IsFilled(field.Column)} THEN 1 ELSE 0 END)");
            filled.UnionWith(reader.Query(
                $"SELECT {string.Join(", ", tests)} FROM {SaleLine.Schema.Table} WHERE revision > $1",
                row => empty.Where((_, index) => row.Whole(index) == 1).ToList(),
                reference == seenReference ? seen : -1L)[0]);
        }

        return (reader.Revision, reference);
    }
}
