namespace LiveInsight.Sources;

/// <summary>
/// One source's submissions that are on their way. It does not wait for each, so that the pipeline can fill its
/// batches.
/// </summary>
internal sealed class Commits(IPipeline pipeline)
{
    private readonly Queue<(Task<Receipt> Commit, Action<Receipt>? Committed)> outstanding = new();

    /// <summary>Of all that is known to be committed.</summary>
    public Ledger Ledger { get; private set; }

    public IEnumerable<FilePart> InOrderOfTime(IEnumerable<FilePart> parts) => pipeline.InOrderOfTime(parts);

    /// <summary>Waits for room in the pipeline. Throws once an earlier commit has failed.</summary>
    /// <param name="committed">Given the receipt, in a later call of either method.</param>
    public async Task SubmitAsync(Submission submission, CancellationToken cancel, Action<Receipt>? committed = null)
    {
        cancel.ThrowIfCancellationRequested();
        while (outstanding.TryPeek(out var oldest) && oldest.Commit.IsCompleted)
        {
            await CollectAsync(cancel);
        }

        outstanding.Enqueue((await pipeline.SubmitAsync(submission, cancel), committed));
    }

    public async Task DrainAsync(CancellationToken cancel)
    {
        while (outstanding.Count > 0)
        {
            await CollectAsync(cancel);
        }
    }

    private async Task CollectAsync(CancellationToken cancel)
    {
        var (commit, committed) = outstanding.Dequeue();
        var receipt = await commit.WaitAsync(cancel);
        Ledger += receipt.Ledger;
        committed?.Invoke(receipt);
    }
}
