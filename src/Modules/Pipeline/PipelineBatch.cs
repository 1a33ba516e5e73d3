namespace LiveInsight.Pipeline;

/// <summary>What the blocks pass on: the submissions that will share one transaction.</summary>
internal sealed class PipelineBatch(IReadOnlyList<SubmissionPart> parts, ReferenceSnapshot reference, long closedAt)
{
    private IReadOnlyList<IEventHandler>? waitingHandlers;

    public IReadOnlyList<SubmissionPart> Parts { get; } = parts;

    public ReferenceSnapshot Reference { get; } = reference;

    /// <summary>A <see cref="TimeProvider"/> timestamp.</summary>
    public long ClosedAt { get; } = closedAt;

    public List<Lane> Lanes { get; } = [];

    public void Release() => Lanes.ForEach(lane =>
    {
        lane.Release();
        lane.Events.Names.Clear();
    });

    /// <summary>
    /// Makes the lanes. A batch with deferred records passes the blocks with none, and gets them in the sink.
    /// </summary>
    public void Merge(IReadOnlyList<IEventHandler> handlers)
    {
        if (Parts.Any(part => part.Submission.Parcel.Deferred is not null))
        {
            waitingHandlers = handlers;
            return;
        }

        MakeLanes(handlers);
    }

    /// <summary>Does for such a batch what the blocks do for any other.</summary>
    public void ResolveDeferred(IStoreWriter store)
    {
        if (waitingHandlers is not null)
        {
            Parts.ToList().ForEach(part => part.Resolve(store));
            Prepare(waitingHandlers);
        }
    }

    /// <summary>Runs every stage before the sink, on this thread.</summary>
    public void Prepare(IReadOnlyList<IEventHandler> handlers)
    {
        MakeLanes(handlers);
        Validator.Validate(this);
        Lanes.ForEach(lane => lane.Handler.Enrich(lane.Events, Reference));
        Lanes.ForEach(lane => lane.Aggregate(Parts));
    }

    /// <summary>
    /// Copies the parts' events into one lane for each kind. A parcel can be submitted again, unless it was given up.
    /// </summary>
    private void MakeLanes(IReadOnlyList<IEventHandler> handlers)
    {
        foreach (var handler in handlers)
        {
            var pieces = Parts
                .SelectMany((part, index) => part.Events.Select(events => (Events: events, SubmissionPart: index)))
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
                if (handler.Schema == SaleLine.Schema && Parts[part].Submission.Parcel.Member is > 0 and var member)
                {
                    merged.Values(SaleLine.Member)[first..].Fill(member);
                }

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
