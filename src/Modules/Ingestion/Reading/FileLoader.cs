namespace LiveInsight.Ingestion;

/// <summary>
/// Hands open files to the pipeline, a delivery each, and keeps many commits outstanding so that batches fill up.
/// </summary>
/// <param name="replacesDates">See <see cref="ReadOptions.ReplacesDates"/>.</param>
internal sealed class FileLoader(IPipeline pipeline, Zone? zone, bool replacesDates = false)
{
    private const int RejectsKept = 5;

    private readonly Queue<(LoadedFile File, Task<Receipt> Commit)> outstanding = new();

    /// <summary>What is committed so far.</summary>
    public Ledger Ledger => Kept.Aggregate(default(Ledger), (sum, file) => sum + file.Effect.Ledger);

    public List<LoadedFile> Files { get; } = [];

    public List<(string Source, Reject Reject)> FirstRejects { get; } = [];

    /// <summary>The files that were not refused at their end.</summary>
    public IEnumerable<LoadedFile> Kept => Files.Where(file => file.Effect.Refusal is null);

    /// <summary>A file's submissions, each with a number from 0 to 1 for how far it gets.</summary>
    public static IEnumerable<(Submission Submission, double Progress)> SubmissionsOf(
        IPipeline pipeline, IOpenFile file, Delivery delivery, FileLoad load, Zone? zone)
    {
        var isEmpty = true;
        foreach (var part in pipeline.InOrderOfTime(file.Read()).Where(part => part.Parcel.Count > 0))
        {
            isEmpty = false;
            yield return (new Submission(
                delivery, part.Parcel)
            { File = load, DefaultZone = zone, GivesUpParcel = true }, part.Progress);
        }

        if (!isEmpty)
        {
            yield return (new Submission(delivery, new Parcel()) { File = load, EndsFile = true }, 1);
        }
    }

    /// <param name="progress">Told a number from 0 to 1 after each part.</param>
    public async Task SubmitAsync(IOpenFile file, Delivery delivery, Action<double>? progress, CancellationToken cancel)
    {
        if (replacesDates)
        {
            await FinishAsync();
        }

        var load = new FileLoad
        {
            ReplacesDates = replacesDates,
            FirstOfSet = Files.Find(earlier => earlier.Delivery.Id > 0)?.Delivery.Id,
        };
        Files.Add(new LoadedFile(delivery, new LoadEffect()));
        foreach (var (submission, done) in SubmissionsOf(pipeline, file, delivery, load, zone))
        {
            cancel.ThrowIfCancellationRequested();
            outstanding.Enqueue((Files[^1], await pipeline.SubmitAsync(submission, cancel)));
            progress?.Invoke(done);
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
        var (file, commit) = outstanding.Dequeue();
        var receipt = await commit;
        file.Effect.Add(receipt);
        FirstRejects.AddRange(
            receipt.Rejects.Take(RejectsKept - FirstRejects.Count).Select(reject => (file.Delivery.Source, reject)));
    }
}

internal sealed record LoadedFile(Delivery Delivery, LoadEffect Effect);
