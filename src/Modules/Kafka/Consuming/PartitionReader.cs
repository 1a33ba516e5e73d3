using Confluent.Kafka;

namespace LiveInsight.Kafka;

/// <summary>
/// Takes one partition's messages to the store. Each submission moves the stored position by compare-and-set. Whatever
/// goes wrong, the mend is the same: hold this partition alone, drop what was not committed, and go on from the stored
/// position.
/// </summary>
/// <param name="source">The name of its stored position.</param>
internal sealed class PartitionReader(
    PartitionLink link, string source, Topic topic, BrokerWatch watch, WriterSchemas schemas,
    DeadLetterCopier deadLetters, LossAlarms alarms, IPipeline pipeline, IDeliveries deliveries,
    CancellationToken cancel)
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(250);

    private readonly Queue<Pending> pending = new();
    private List<ConsumeResult<byte[]?, byte[]?>> messages = [];
    private MessageDecoder decoder = null!;
    private Delivery delivery = null!;

    /// <summary>
    /// Where the store will stand once all that was submitted is committed, and that position's text.
    /// </summary>
    private PartitionMark submitted = new(-1);
    private string? expected;
    private long next = -1;
    private long committed = -1;
    private long takenAt;
    private Fingerprint? last;
    private LogCheck? check;
    private string? trouble;
    private (long Low, long High) marks = (-1, -1);

    /// <summary>What the partition is waiting for; null while it is read.</summary>
    private Task? hold;
    private bool wasOvertaken;

    public TopicPartition Partition => link.Partition;

    public bool IsClosed { get; private set; }

    public Task LastCommit { get; private set; } = Task.CompletedTask;

    /// <summary>Why it cannot be read. The client says so once, so this stands until something is read.</summary>
    public string? Trouble => IsGone ? null : trouble;

    public PartitionFigures? Figures => !IsGone && marks is (var low, >= 0 and var high)
        ? new(
            Partition.Topic, Partition.Partition, Math.Max(0, committed),
            Math.Max(0, high - Math.Max(0, Math.Max(low, committed))))
        : null;

    /// <summary>How many messages are known to wait, as of the last <see cref="Tend"/>.</summary>
    public long Unread => hold is null ? Math.Max(0, marks.High - Math.Max(marks.Low, next)) : 0;

    /// <summary>Its topic was created again, with fewer partitions.</summary>
    private bool IsGone => watch.Topics!.GetValueOrDefault(topic.Name)?.Partitions <= Partition.Partition.Value;

    private string? TopicId => watch.Topics!.GetValueOrDefault(topic.Name)?.Id;

    /// <summary>Gives the offset to fetch from.</summary>
    public Offset Open()
    {
        if (TryRestore())
        {
            return Start();
        }

        hold = Task.CompletedTask;
        return Offset.End;
    }

    public void Take(in FetchedMessage message)
    {
        if (hold is not null)
        {
            return;
        }

        (trouble, takenAt) = (null, Environment.TickCount64);
        if (check is not null && !PassesCheck(message))
        {
            return;
        }

        if (message.Offset != next)
        {
            JumpTo(message.Offset);
        }

        if (message.IsPartitionEnd)
        {
            return;
        }

        if (decoder.Add(message) is { } lookUp)
        {
            Submit();
            HoldUntil(lookUp);
            return;
        }

        (next, last) = (next + 1, Fingerprint.Of(message));
        if (deadLetters.IsOn)
        {
            messages.Add(message.Keep(Partition));
        }
    }

    /// <summary>Going on from the stored position makes the client fetch again, and report how that ends.</summary>
    public void Fail(string cause)
    {
        trouble = cause;
        Submit();
        HoldUntil(hold ?? Pause());
    }

    /// <param name="isBacklog">More messages are waiting.</param>
    public void Submit(bool isBacklog = false)
    {
        if (hold is not null || (next == submitted.Offset && alarms.Notices.Count == 0))
        {
            return;
        }

        // The client reads a topic that was created again on from the old offset, and does not say so.
        watch.ConfirmIds(takenAt);
        if (submitted.IsOfAnotherTopic(TopicId))
        {
            HoldUntil(Task.CompletedTask);
            return;
        }

        // The store keeps nothing of an unreadable message, so its copy must be safe before the position passes it.
        var parcel = decoder.Flush();
        topic.CarriesSightings |= parcel.Batches.Any(events => events.Schema == Sighting.Schema);
        topic.CarriesPlainSales |= parcel.Batches.Any(events => events.Schema == SaleLine.Schema);
        if (!CopyDeadLetters(messages, parcel.Rejects))
        {
            return;
        }

        parcel.Rejects.AddRange(alarms.Notices);
        submitted = submitted with { Offset = next, Header = decoder.Header, Last = last };
        var move = new PositionMove(source, expected, submitted.ToText());
        var (sent, readersRejects) = (messages, parcel.Rejects.Count);
        (expected, messages) = (move.Next, []);
        alarms.Notices.Clear();

        var submission = new Submission(delivery, parcel)
        {
            Position = move,
            IsStreamed = true,
            IsBacklog = isBacklog,
            GivesUpParcel = true
        };
        var commit = pipeline.SubmitAsync(submission, cancel).AsTask().GetAwaiter().GetResult();
        pending.Enqueue(new Pending(commit, next, sent, readersRejects));
        LastCommit = commit;
    }

    /// <summary>Acts on the commits that have ended.</summary>
    public void Settle()
    {
        while (pending.TryPeek(out var first) && first.Commit.IsCompleted)
        {
            pending.Dequeue();
            try
            {
                var receipt = first.Commit.GetAwaiter().GetResult();
                committed = first.Offset;
                CopyDeadLetters(first.Messages, [.. receipt.Rejects.Skip(first.ReadersRejects)]);
            }
            catch (Exception error) when (error is PositionConflictException or StoreUnavailableException)
            {
                wasOvertaken |= hold is null && error is PositionConflictException;
                HoldUntil(hold ?? Pause());
            }
        }
    }

    /// <summary>Called a few times a second.</summary>
    public void Tend()
    {
        marks = link.Watermarks;

        // Brokers that were away may come back with other messages, so the last one is checked again.
        if (hold is null && (submitted.IsOfAnotherTopic(TopicId) || !watch.IsReachable))
        {
            HoldUntil(Task.CompletedTask);
        }

        if (hold is null)
        {
            submitted = submitted with { TopicId = submitted.TopicId ?? TopicId };
            link.Show(committed);
            return;
        }

        link.Pause();
        if (hold.IsCompleted && pending.Count == 0 && watch.IsReachable)
        {
            var goesOn = TryRestore() && (!wasOvertaken || link.IsStillOwned(next)) && link.Resume()
                && link.Seek(Start());
            (hold, wasOvertaken) = goesOn ? (null, false) : (Pause(), wasOvertaken);
        }
    }

    public void Close()
    {
        IsClosed = true;
        Settle();
        link.Show(committed);
        link.Resume();
    }

    private static Task Pause() => Task.Delay(RetryPause, TimeProvider.System);

    private Offset Start() => last?.Offset ?? (next < 0 ? Offset.Beginning : next);

    private void HoldUntil(Task task)
    {
        hold = task;
        link.Pause();
    }

    private bool TryRestore()
    {
        watch.ConfirmIds(Environment.TickCount64);
        if (IsGone)
        {
            return false;
        }

        var topicId = TopicId;
        StoredPosition? stored;
        try
        {
            stored = deliveries.PositionOf(source);
        }
        catch (StoreUnavailableException)
        {
            return false;
        }

        (submitted, expected, messages) = (PartitionMark.Of(stored), stored?.Position, []);
        alarms.Notices.Clear();
        if (submitted.IsOfAnotherTopic(topicId))
        {
            alarms.TopicRecreated(submitted.Offset);
            submitted = new PartitionMark(-1);
        }

        submitted = submitted with { TopicId = submitted.TopicId ?? topicId };
        next = committed = submitted.Offset;
        (last, check) = (submitted.Last, submitted.Last is { } known ? new LogCheck(known, next) : null);
        delivery = new Delivery("kafka", link.Name, stored?.Delivery ?? 0);
        decoder = new MessageDecoder(topic, submitted.Header, KeyHash.Of(link.Name), schemas);
        return true;
    }

    /// <summary>
    /// False for what was read before, and when the partition turns out not to be the one that was read.
    /// </summary>
    private bool PassesCheck(in FetchedMessage message)
    {
        var verdict = check!.Judge(message);
        check = verdict == LogVerdict.ReadBefore ? check : null;
        if (verdict == LogVerdict.Changed)
        {
            alarms.LogChanged(next);
            (next, last, decoder) = (-1, null, new MessageDecoder(topic, null, KeyHash.Of(link.Name), schemas));
            Submit();
            HoldUntil(Task.CompletedTask);
        }

        return verdict == LogVerdict.GoesOn;
    }

    /// <summary>
    /// Compaction and transactions leave harmless gaps. The client also jumps when the wanted offset is not there any
    /// more.
    /// </summary>
    private void JumpTo(long offset)
    {
        if (offset < next)
        {
            alarms.LogCut(next, resumedAt: offset);
        }
        else if (next >= 0 && Math.Min(offset, link.Watermarks.Low) is var low && low > next)
        {
            alarms.Deleted(next, firstLeft: low);
        }

        (next, last) = (offset, offset < next ? null : last);
    }

    /// <summary>False when the copies are not through yet; the partition then waits for them.</summary>
    private bool CopyDeadLetters(List<ConsumeResult<byte[]?, byte[]?>> sent, List<Reject> rejects)
    {
        if (deadLetters.Copy(sent, rejects) is not { } copying)
        {
            return true;
        }

        HoldUntil(copying);
        return false;
    }

    /// <param name="ReadersRejects">
    /// How many of the receipt's rejects were known before the pipeline saw the parcel.
    /// </param>
    private sealed record Pending(
        Task<Receipt> Commit, long Offset, List<ConsumeResult<byte[]?, byte[]?>> Messages, int ReadersRejects);
}
