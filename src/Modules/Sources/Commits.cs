namespace LiveInsight.Sources;

/// <summary>One source's submissions that are on their way. It does not wait for each, so that the pipeline can fill its batches.</summary>
internal sealed class Commits(IPipeline pipeline)
{
    private readonly Queue<Task<Receipt>> outstanding = new();

    /// <summary>Of all that is known to be committed.</summary>
    public Ledger Ledger { get; private set; }

    /// <summary>Waits for room in the pipeline. Throws once an earlier commit has failed.</summary>
    public async Task SubmitAsync(Submission submission, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        while (outstanding.TryPeek(out var oldest) && oldest.IsCompleted)
        {
            Ledger += (await outstanding.Dequeue()).Ledger;
        }

        outstanding.Enqueue(await pipeline.SubmitAsync(submission, cancel));
    }

    public async Task DrainAsync(CancellationToken cancel)
    {
        while (outstanding.TryDequeue(out var oldest))
        {
            Ledger += (await oldest.WaitAsync(cancel)).Ledger;
        }
    }
}
