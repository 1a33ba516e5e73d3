namespace LiveInsight.Sales;

internal sealed class Receipts(
    IStore store, ISaleModel model, ISaleVersions versions, IReferenceData reference, IQueries queries) : IReceipts
{
    // Bounds the lines that are loaded at once.
    private const int ReceiptsAtOnce = 20_000;

    public ResultTable Find(ReceiptSearch search, CancellationToken cancel) =>
        new(ReceiptLines.HeadColumns, Each(search, (_, receipt) => receipt.Head(), cancel));

    public IReadOnlyList<ReceiptVersion> Read(ReceiptSearch search, CancellationToken cancel) =>
        [.. Each(search, VersionsOf, cancel).SelectMany(versionsOfOne => versionsOfOne)];

    public ResultTable VoidsBySeller(Query scope, CancellationToken cancel)
    {
        var voids = Find(new ReceiptSearch(scope) { Only = "voids" }, cancel);
        var counts = voids.Rows.CountBy(row => (Seller: voids.Text(row, "seller"), Store: voids.Text(row, "store")));
        return new ResultTable(
            ["seller", "store", "voids"],
                [.. counts.Select(each => new object?[] { each.Key.Seller, each.Key.Store, each.Value })]);
    }

    private static IEnumerable<ReceiptLines> Load(IStoreReader reader, ReceiptKey[] keys)
    {
        var days = new DayRange(keys.Min(key => key.Day), keys.Max(key => key.Day));
        var groups = reader.IsIn(EventColumns.GroupKey, [.. keys.Select(key => key.Group).Distinct()]);
        var lines = reader.WithNames(reader.Load(SaleLine.Schema, $"{days.Sql} AND {groups}"));
        var rows = Enumerable.Range(0, lines.Count).ToLookup(row => ReceiptKey.Of(lines, row));
        return keys.Select(key => new ReceiptLines(lines, [.. rows[key]]));
    }

    /// <summary>Voids count in no figure, so they are found only when asked for: as a kind, or by number.</summary>
    private List<T> Each<T>(
        ReceiptSearch search, Func<IStoreReader, ReceiptLines, T> describe, CancellationToken cancel)
    {
        if (search.Scope.Range is not null && queries.Compare(search.Scope, cancel) is var period)
        {
            search = search with { Scope = search.Scope with { From = period.From, To = period.To } };
        }

        var includesVoids = search.Only == "voids" || (search.Only is null && (search.Id ?? search.Key) is not null);
        List<T> Search(IStoreReader reader)
        {
            var finder = new ReceiptFinder(search, model, reference.Current.Calendar, reader);
            var found = finder.Current().Chunk(ReceiptsAtOnce).SelectMany(keys => Load(reader, keys))
                .Concat(includesVoids ? finder.Voided(versions) : []);
            return [.. found.Take(search.Scope.Top ?? int.MaxValue).Select(receipt => describe(reader, receipt))];
        }

        return store.Read(Search, cancel);
    }

    private List<ReceiptVersion> VersionsOf(IStoreReader reader, ReceiptLines latest)
    {
        var (day, group, _) = latest.Key;
        var states = versions.Of(reader, new DayRange(day, day), [group]);
        var replaced = states.Zip(states.Skip(1))
            .Where(change => change.First.Lines.Count > 0)
            .Select(change => new ReceiptLines(change.First.Lines, [.. Enumerable.Range(0, change.First.Lines.Count)])
                .AsVersion("replaced", change.Second.ReceivedAt))
            .Reverse()
            .ToList();

        // A void is shown with the lines that it took away.
        return latest.IsVoid
            ? [latest.AsVersion("void", states is [.., var last] ? last.ReceivedAt : null), .. replaced.Skip(1)]
            : [latest.AsVersion("current", null), .. replaced];
    }
}
