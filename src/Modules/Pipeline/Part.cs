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

    public long Replaced { get; set; }

    public RevenueChange Revenue { get; } = new();

    /// <summary>See <see cref="Parcel.Damaged"/>.</summary>
    public HashSet<long> Damaged { get; } = [.. submission.Parcel.Damaged];

    public List<string> Notes { get; } = [];

    public string? Refusal { get; set; }

    /// <summary>Its flat lines are judged together with the rest of their file.</summary>
    public bool IsOfFile => Submission is { File: not null, Parcel.LineRule: not LineRule.Add };

    public bool ReplacesDates => Submission.File?.ReplacesDates == true;

    public Ledger Ledger => Ledger.Of(Accepted, Duplicates, Rejects.Count) with { Replaced = Replaced };

    public Receipt Receipt => new(Ledger, Rejects) { Revenue = Revenue, Notes = Notes, Refusal = Refusal };
}
