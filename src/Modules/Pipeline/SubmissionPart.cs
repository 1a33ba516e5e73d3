namespace LiveInsight.Pipeline;

/// <summary>One submission on its way to the store.</summary>
internal sealed class SubmissionPart(Submission submission, DateTimeOffset arrival)
{
    private Parcel? resolved;
    private int deferredDuplicates;

    public Submission Submission { get; } = submission;

    public DateTimeOffset Arrival { get; } = arrival;

    public int Records { get; } = submission.Parcel.Count;

    public TaskCompletionSource<Receipt> Commit { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public List<Reject> Rejects { get; } = [.. submission.Parcel.Rejects];

    /// <summary>Set by the sink.</summary>
    public long DeliveryId { get; set; }

    /// <summary>Its position had moved, so none of it is stored.</summary>
    public bool IsFenced { get; set; }

    public long Accepted { get; set; }

    public long Duplicates { get; set; }

    public long Replaced { get; set; }

    public RevenueChange Revenue { get; } = new();

    /// <summary>See <see cref="Parcel.Damaged"/>.</summary>
    public HashSet<long> Damaged { get; } = [.. submission.Parcel.Damaged];

    public List<string> Notes { get; } = [];

    public string? Refusal { get; set; }

    /// <summary>Its flat lines are judged together with the rest of their file.</summary>
    public bool IsOfFile => Submission is { File: not null, Parcel.LineRule: not LineRule.Add };

    public bool ReplacesDates => Submission.File?.ReplacesDates == true;

    /// <summary>The parcel's events, and those that its deferred records have become.</summary>
    public IEnumerable<ColumnBatch> Events => Submission.Parcel.Batches.Concat(resolved?.Batches ?? []);

    public Ledger Ledger =>
        (resolved is null ? Ledger.Of(Accepted, Duplicates, Rejects.Count) : ByRecord()) with { Replaced = Replaced };

    public Receipt Receipt => new(Ledger, Rejects) { Revenue = Revenue, Notes = Notes, Refusal = Refusal };

    public void Resolve(IStoreWriter store)
    {
        if (Submission.Parcel.Deferred is { } deferred && !IsFenced)
        {
            resolved = new Parcel { DescribePosition = Submission.Parcel.DescribePosition };
            deferredDuplicates = deferred.Resolve(store, resolved);
            Rejects.AddRange(resolved.Rejects);
        }
    }

    /// <summary>A deferred record counts once, whether it restates many lines or none.</summary>
    private Ledger ByRecord()
    {
        var ordinary = Records - Submission.Parcel.Deferred!.Count - Submission.Parcel.Rejects.Count;
        var readable = Math.Max(0, Records - Rejects.Count);
        var duplicates = Math.Min(readable, deferredDuplicates + Math.Min(Duplicates, ordinary));
        return Ledger.Of(readable - duplicates, duplicates, Rejects.Count);
    }
}
