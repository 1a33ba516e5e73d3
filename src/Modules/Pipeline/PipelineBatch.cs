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

/// <summary>A batch's events of one kind.</summary>
internal sealed class Lane(IEventHandler handler, ColumnBatch events)
{
    public IEventHandler Handler { get; } = handler;

    public ColumnBatch Events { get; } = events;

    /// <summary>Some event had no time of its own, and a twin of it may have arrived at another.</summary>
    public bool HasArrivalTimes { get; set; }

    /// <summary>What is new, supposing that the store holds none of these events.</summary>
    public Settlement? Settlement { get; private set; }

    public IPendingChanges? Changes { get; private set; }

    public void Aggregate(IReadOnlyList<Part> parts)
    {
        Settlement = Settlement.Of(Events, parts, History.None);
        Changes = Handler.Aggregate(Settlement.Fresh);
    }
}

/// <summary>What the blocks pass on: the submissions that will share one transaction.</summary>
internal sealed class PipelineBatch(IReadOnlyList<Part> parts, ReferenceSnapshot reference, long closedAt)
{
    public IReadOnlyList<Part> Parts { get; } = parts;

    public ReferenceSnapshot Reference { get; } = reference;

    /// <summary>A <see cref="TimeProvider"/> timestamp.</summary>
    public long ClosedAt { get; } = closedAt;

    public List<Lane> Lanes { get; } = [];

    public void Release() => Lanes.ForEach(lane =>
    {
        lane.Settlement?.Fresh.Release();
        lane.Events.Release();
        lane.Events.Names.Clear();
    });

    /// <summary>Copies the parts' events into one lane for each kind. A parcel can be submitted again, unless it was given up.</summary>
    public void Merge(IReadOnlyList<IEventHandler> handlers)
    {
        foreach (var handler in handlers)
        {
            var pieces = Parts
                .SelectMany((part, index) => part.Submission.Parcel.Batches.Select(events => (Events: events, Part: index)))
                .Where(piece => piece.Events.Schema == handler.Schema && piece.Events.Count > 0)
                .ToList();
            if (pieces.Count == 0)
            {
                continue;
            }

            var merged = new ColumnBatch(handler.Schema, pieces.Sum(piece => piece.Events.Count));
            merged.Names.Expect(2 * pieces.Max(piece => piece.Events.Names.Count));
            foreach (var (events, part) in pieces)
            {
                var first = merged.Append(events);
                merged.Values(EventColumns.Part)[first..].Fill(part);
                if (Parts[part].Submission.GivesUpParcel)
                {
                    events.Release();
                    events.Names.Clear();
                }
            }

            Lanes.Add(new Lane(handler, merged));
        }
    }
}
