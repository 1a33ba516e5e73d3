using System.ComponentModel.DataAnnotations;

namespace LiveInsight.Api;

/// <summary>What one query over HTTP may cost. The command line has no such bounds.</summary>
internal sealed class QuerySettings
{
    [Range(1, int.MaxValue)]
    public int MaxRows { get; set; } = 1_000_000;

    public TimeSpan Timeout { get; set; } = TimeSpan.FromSeconds(30);

    [Range(1, 1000)]
    public int AtOnce { get; set; } = Math.Max(2, Environment.ProcessorCount);
}

/// <summary>Runs a few queries at a time, so that open dashboards cannot take every thread from the pipeline.</summary>
internal sealed class QueryRunner(IQueries queries, QuerySettings settings) : IDisposable
{
    private readonly SemaphoreSlim turns = new(settings.AtOnce);

    public Task<ResultTable> RunAsync(Query query, CancellationToken cancel) => RunAsync(query, queries.Run, cancel);

    public async Task<T> RunAsync<T>(Query query, Func<Query, CancellationToken, T> answer, CancellationToken cancel)
    {
        using var bounded = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        bounded.CancelAfter(settings.Timeout);
        try
        {
            await turns.WaitAsync(bounded.Token);
            try
            {
                return answer(query with { MaxRows = settings.MaxRows }, bounded.Token);
            }
            finally
            {
                turns.Release();
            }
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            throw new RefusalException(
                $"The query took more than {settings.Timeout.TotalSeconds:0.###} s. "
                + "Narrow it with from, to or where, or declare it as a view.");
        }
    }

    public void Dispose() => turns.Dispose();
}
