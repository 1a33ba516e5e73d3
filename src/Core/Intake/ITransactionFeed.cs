namespace LiveInsight.Core;

internal interface ITransactionFeed
{
    /// <summary>A table for each commit after a revision, with a row for each transaction that it brought lines of.</summary>
    IAsyncEnumerable<ResultTable> FollowAsync(long after, CancellationToken cancel);
}
