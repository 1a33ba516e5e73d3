namespace LiveInsight.Pipeline;

/// <summary>One submission on its way to the store.</summary>
internal sealed class Part(Submission submission, DateTimeOffset arrival)
{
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

    public Ledger Ledger => Ledger.Of(Accepted, Duplicates, Rejects.Count);
}
