namespace LiveInsight.Core;

/// <summary>Hands open files to the pipeline, a delivery each, and keeps many commits outstanding so that batches fill up.</summary>
internal sealed class FileLoader(IPipeline pipeline, Zone? zone)
{
    private const int RejectsKept = 5;

    private readonly Queue<(string Source, Task<Receipt> Commit)> outstanding = new();

    /// <summary>What is committed so far.</summary>
    public Ledger Ledger { get; private set; }

    public List<(string Source, Reject Reject)> FirstRejects { get; } = [];

    /// <param name="progress">Told a number from 0 to 1 after each part.</param>
    public async Task SubmitAsync(IOpenFile file, Delivery delivery, Action<double>? progress, CancellationToken cancel)
    {
        foreach (var part in file.Read().Where(part => part.Parcel.Count > 0))
        {
            cancel.ThrowIfCancellationRequested();
            var submission = new Submission(delivery, part.Parcel) { DefaultZone = zone, GivesUpParcel = true };
            outstanding.Enqueue((delivery.Source, await pipeline.SubmitAsync(submission, cancel)));
            progress?.Invoke(part.Progress);
            while (outstanding.TryPeek(out var oldest) && oldest.Commit.IsCompleted)
            {
                await CollectAsync();
            }
        }
    }

    /// <summary>Waits for every commit.</summary>
    public async Task FinishAsync()
    {
        while (outstanding.Count > 0)
        {
            await CollectAsync();
        }
    }

    private async Task CollectAsync()
    {
        var (source, commit) = outstanding.Dequeue();
        var receipt = await commit;
        Ledger += receipt.Ledger;
        FirstRejects.AddRange(receipt.Rejects.Take(RejectsKept - FirstRejects.Count).Select(reject => (source, reject)));
    }
}
