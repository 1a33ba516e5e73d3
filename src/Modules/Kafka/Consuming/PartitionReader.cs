using Confluent.Kafka;
using Microsoft.Extensions.Logging;

namespace LiveInsight.Kafka;

/// <summary>
/// Takes one partition's messages to the store. Each submission moves the stored position by compare-and-set. Whatever goes wrong,
/// the mend is the same: hold this partition alone, drop what was not committed, and go on from the stored position.
/// </summary>
internal sealed class PartitionReader(
    PartitionLink link, Topic topic, KafkaSettings settings, WriterSchemas schemas, DeadLetters deadLetters, IPipeline pipeline,
    IDeliveries deliveries, StatusBoard status, ILogger<PartitionReader> log, CancellationToken cancel)
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan DeadLetterPatience = TimeSpan.FromSeconds(5);

    private readonly string name = FormattableString.Invariant($"{link.Partition.Topic}/{link.Partition.Partition.Value}");
    private readonly string source = PartitionMark.SourceOf(settings.Group, link.Partition.Topic, link.Partition.Partition);
    private readonly Queue<Pending> pending = new();
    private readonly List<Reject> notices = [];
    private List<ConsumeResult<byte[]?, byte[]?>> messages = [];
    private MessageDecoder decoder = null!;
    private Delivery delivery = null!;

    /// <summary>Where the store will stand once all that was submitted is committed, and that position's text.</summary>
    private PartitionMark submitted = new(-1);
    private string? expected;
    private long next = -1;
    private long committed = -1;
    private (long Low, long High) marks = (-1, -1);

    /// <summary>What the partition is waiting for; null while it is read.</summary>
    private Task? hold;
    private bool wasOvertaken;

    public TopicPartition Partition => link.Partition;

    public bool IsClosed { get; private set; }

    public Task LastCommit { get; private set; } = Task.CompletedTask;

    public PartitionFigures? Figures => marks is (var low, >= 0 and var high)
        ? new(Partition.Topic, Partition.Partition, Math.Max(0, committed), Math.Max(0, high - Math.Max(0, Math.Max(low, committed))))
        : null;

    /// <summary>How many messages are known to wait, as of the last <see cref="Tend"/>.</summary>
    public long Unread => hold is null ? Math.Max(0, marks.High - Math.Max(marks.Low, next)) : 0;

    /// <summary>Gives the offset to fetch from.</summary>
    public Offset Open(string? topicId)
    {
        if (TryRestore(topicId))
        {
            return Start();
        }

        hold = Task.CompletedTask;
        return Offset.End;
    }

    public void Take(in FetchedMessage message)
    {
        if (hold is not null || (message.IsPartitionEnd && next < 0))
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

        next++;
        if (deadLetters.AreKept)
        {
            messages.Add(message.Keep(Partition));
        }
    }

    /// <param name="isBacklog">More messages are waiting.</param>
    public void Submit(bool isBacklog = false)
    {
        if (hold is not null || (next == submitted.Offset && notices.Count == 0))
        {
            return;
        }

        // The store keeps nothing of an unreadable message, so its copy must be safe before the position passes it.
        var parcel = decoder.Flush();
        topic.CarriesSightings |= parcel.Batches.Any(events => events.Schema == Sighting.Schema);
        if (!CopyDeadLetters(messages, parcel.Rejects))
        {
            return;
        }

        parcel.Rejects.AddRange(notices);
        submitted = submitted with { Offset = next, Header = decoder.Header };
        var move = new PositionMove(source, expected, submitted.ToText());
        var (sent, readersRejects) = (messages, parcel.Rejects.Count);
        (expected, messages) = (move.Next, []);
        notices.Clear();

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
    public void Tend(string? topicId)
    {
        marks = link.Watermarks;
        if (hold is null && submitted.IsOfAnotherTopic(topicId))
        {
            HoldUntil(Task.CompletedTask);
        }

        if (hold is null)
        {
            submitted = submitted with { TopicId = submitted.TopicId ?? topicId };
            link.Show(committed);
            return;
        }

        link.Pause();
        if (hold.IsCompleted && pending.Count == 0)
        {
            var goesOn = TryRestore(topicId) && (!wasOvertaken || link.IsStillOwned(next)) && link.Resume() && link.Seek(Start());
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

    private Offset Start() => next < 0 ? Offset.Beginning : next;

    private void HoldUntil(Task task)
    {
        hold = task;
        link.Pause();
    }

    private bool TryRestore(string? topicId)
    {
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
        notices.Clear();
        if (submitted.IsOfAnotherTopic(topicId))
        {
            Alarm(submitted.Offset,
                "The topic was deleted and created again, and is now read from its start. "
                + "Messages of the old one from this offset on are lost.");
            submitted = new PartitionMark(-1);
        }

        submitted = submitted with { TopicId = submitted.TopicId ?? topicId };
        next = committed = submitted.Offset;
        delivery = new Delivery("kafka", name, stored?.Delivery ?? 0);
        decoder = new MessageDecoder(topic, submitted.Header, KeyHash.Of(name), schemas);
        return true;
    }

    /// <summary>
    /// Compaction and transactions leave harmless gaps. The client also jumps when the wanted offset is not there any more.
    /// </summary>
    private void JumpTo(long offset)
    {
        if (offset < next)
        {
            Alarm(next, FormattableString.Invariant(
                $"The partition no longer reaches this offset: it was created again or cut short. It is read again from offset {offset}."));
        }
        else if (next >= 0 && Math.Min(offset, link.Watermarks.Low) is var low && low > next)
        {
            Alarm(next, FormattableString.Invariant(
                $"Kafka deleted offsets {next} to {low - 1} before they were read. ")
                + "Send those records again, and lengthen the topic's retention.");
        }

        next = offset;
    }

    /// <summary>In the log, on the status board until a restart, and for good among the rejects.</summary>
    private void Alarm(long offset, string what)
    {
        var place = FormattableString.Invariant($"from offset {Math.Max(0, offset)}");
        log.LogError("Kafka {Partition}, {Place}: {What}", name, place, what);
        status.Report($"{KafkaSource.Component} {name}", Condition.Degraded, what);
        notices.Add(new Reject(place, what));
    }

    /// <summary>False when the copies are not through yet; the partition then waits for them.</summary>
    private bool CopyDeadLetters(List<ConsumeResult<byte[]?, byte[]?>> sent, List<Reject> rejects)
    {
        if (sent.Count == 0 || rejects.Count == 0)
        {
            return true;
        }

        var reasons = rejects.DistinctBy(reject => reject.Position).ToDictionary(reject => reject.Position, reject => reject.Reason);
        var letters = sent.Select(message => (message, Reason: reasons.GetValueOrDefault(MessageDecoder.Describe(message.Offset))!));
        var copying = deadLetters.SendAsync([.. letters.Where(letter => letter.Reason is not null)], topic.CarriesSightings);
        if (Task.WaitAny([copying], DeadLetterPatience) < 0 || !copying.IsCompletedSuccessfully)
        {
            HoldUntil(copying);
            return false;
        }

        return true;
    }

    /// <param name="ReadersRejects">How many of the receipt's rejects were known before the pipeline saw the parcel.</param>
    private sealed record Pending(Task<Receipt> Commit, long Offset, List<ConsumeResult<byte[]?, byte[]?>> Messages, int ReadersRejects);
}
