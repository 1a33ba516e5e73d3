namespace LiveInsight.Sales;

internal sealed class Receipts(IStore store, ISaleModel model, IReferenceData reference, IQueries queries) : IReceipts
{
    // Bounds the lines that are held at once.
    private const int ReceiptsAtOnce = 20_000;

    public ResultTable Find(ReceiptSearch search, CancellationToken cancel) =>
        new(ReceiptLines.HeadColumns, Read(search, lines => lines.Head(isVoid: false), cancel));

    public IReadOnlyList<ReceiptVersion> Read(ReceiptSearch search, CancellationToken cancel) => Read(
        search,
        lines => new ReceiptVersion("current", new(ReceiptLines.HeadColumns, [lines.Head(isVoid: false)]), lines.Lines(), lines.Payments()),
        cancel);

    public ResultTable VoidsBySeller(Query scope, CancellationToken cancel) => new(["seller", "store", "voids"], []);

    private List<T> Read<T>(ReceiptSearch search, Func<ReceiptLines, T> describe, CancellationToken cancel)
    {
        if (search.Scope.Range is not null && queries.Compare(search.Scope, cancel) is var period)
        {
            search = search with { Scope = search.Scope with { From = period.From, To = period.To } };
        }

        return store.Read(
            reader =>
            {
                var filter = new ReceiptFilter(search, model, reference.Current.Calendar, reader);
                var found = new List<T>();
                foreach (var keys in filter.Find(SaleLine.Schema.Table, "TRUE", search.Scope.Top ?? int.MaxValue).Chunk(ReceiptsAtOnce))
                {
                    var days = new DayRange(keys.Min(key => key.Day), keys.Max(key => key.Day));
                    var groups = reader.IsIn(EventColumns.GroupKey, [.. keys.Select(key => key.Group).Distinct()]);
                    var lines = reader.WithNames(reader.Load(SaleLine.Schema, $"{days.Sql} AND {groups}"));
                    var rows = Enumerable.Range(0, lines.Count).ToLookup(row => ReceiptKey.Of(lines, row));
                    found.AddRange(keys.Select(key => describe(new ReceiptLines(lines, [.. rows[key]]))));
                }

                return found;
            },
            cancel);
    }
}
