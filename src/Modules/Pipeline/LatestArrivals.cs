namespace LiveInsight.Pipeline;

internal sealed class LatestArrivals(IStore store) : ILatestArrivals
{
    private const long MostSources = 2_000;

    public IReadOnlyList<LatestArrival> List() => store.Read(reader => reader.Query(
        """
        SELECT channel, source, max(committed_at) FROM ledger WHERE is_undo = 0 AND accepted + duplicates > 0
        GROUP BY 1, 2 ORDER BY 3 DESC LIMIT $1
        """,
        row => new LatestArrival(row.Text(0)!, row.Text(1)!, EventTime.At(row.Whole(2))),
        MostSources));
}
