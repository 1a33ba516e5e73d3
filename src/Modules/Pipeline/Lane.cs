namespace LiveInsight.Pipeline;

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

    /// <summary>The transactions that the batch itself says more than one thing about.</summary>
    public KeyIndex Contested { get; private set; } = new();

    public bool IsSales => Events.Schema == SaleLine.Schema;

    public void Aggregate(IReadOnlyList<SubmissionPart> parts)
    {
        Contested = IsSales ? new StatementIds(Events, parts).FindContested() : Contested;
        Settlement = Settlement.Of(Events, parts, History.None);
        Changes = Handler.Aggregate(Settlement.Fresh);
    }

    /// <summary>Two aggregated lanes of sales, each with half of the transactions.</summary>
    public IEnumerable<Lane> Halves(IReadOnlyList<SubmissionPart> parts)
    {
        var (groups, groupOf) = (new KeyIndex(), new int[Events.Count]);
        groups.Number(Events.Values(EventColumns.GroupKey), groupOf);
        var statements = new StatementIds(Events, parts);
        foreach (var half in Enumerable.Range(0, Events.Count).GroupBy(row => groupOf[row] < groups.Count / 2))
        {
            var lane = new Lane(Handler, statements.Take([.. half])) { HasArrivalTimes = HasArrivalTimes };
            lane.Aggregate(parts);
            yield return lane;
        }
    }

    public void Release()
    {
        Settlement?.Fresh.Release();
        Events.Release();
    }
}
