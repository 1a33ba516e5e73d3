namespace LiveInsight.Pipeline;

/// <summary>
/// The bounded queue in front of the blocks, which decides when a batch closes. While the sink is busy the next batch
/// grows, so batches are small and prompt on a quiet day and large under load.
/// </summary>
internal sealed class Intake(PipelineSettings settings)
{
    private const int MostBatchesInFlight = 2;

    // What an empty submission weighs, so that their number is bounded too.
    private const int LeastWeight = 8;

    // The reader of a file or a backlog is about to bring more, and large batches are much cheaper to store. These
    // follow the real clock.
    private static readonly TimeSpan FileGap = TimeSpan.FromMilliseconds(40);
    private static readonly TimeSpan LongestLinger = TimeSpan.FromMilliseconds(750);

    private readonly Lock gate = new();
    private readonly Queue<SubmissionPart> queue = new();
    private TaskCompletionSource changed = NewSignal();
    private long weight;
    private int urgent;
    private int inFlight;
    private Exception? refusal;

    /// <summary>Null when the part was taken; else a task that completes when there may be room.</summary>
    public Task? TryAdd(SubmissionPart part)
    {
        lock (gate)
        {
            if (refusal is not null)
            {
                throw refusal;
            }

            if (weight >= settings.QueueRecords)
            {
                return changed.Task;
            }

            queue.Enqueue(part);
            weight += Weight(part);
            urgent += IsUrgent(part) ? 1 : 0;
            Signal();
            return null;
        }
    }

    /// <summary>The next batch's parts; null once closed and empty.</summary>
    public async Task<List<SubmissionPart>?> TakeAsync()
    {
        var clock = TimeProvider.System;
        long? lingeringSince = null;
        var lingered = false;
        while (true)
        {
            Task wake;
            bool ready;
            lock (gate)
            {
                if (queue.Count == 0 && refusal is not null)
                {
                    return null;
                }

                var full = weight >= Math.Min(settings.BatchRecords, settings.QueueRecords);
                ready = queue.Count > 0 && inFlight < (full ? MostBatchesInFlight : 1);
                if (ready && (full || urgent > 0 || lingered || refusal is not null))
                {
                    return Dequeue();
                }

                wake = changed.Task;
            }

            if (!ready)
            {
                await wake;
                continue;
            }

            lingeringSince ??= clock.GetTimestamp();
            await wake.WaitAsync(FileGap, clock).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            lingered = !wake.IsCompleted || clock.GetElapsedTime(lingeringSince.Value) > LongestLinger;
        }
    }

    /// <summary>A batch has left the pipeline.</summary>
    public void Done()
    {
        lock (gate)
        {
            inFlight--;
            Signal();
        }
    }

    /// <summary>Takes no more parts; those that wait still go on.</summary>
    public void Close(Exception reason)
    {
        lock (gate)
        {
            refusal ??= reason;
            Signal();
        }
    }

    private static bool IsUrgent(SubmissionPart part) => part.Submission is { IsStreamed: true, IsBacklog: false };

    private static int Weight(SubmissionPart part) => Math.Max(LeastWeight, part.Records);

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    private List<SubmissionPart> Dequeue()
    {
        var parts = new List<SubmissionPart>();
        for (long taken = 0; taken < settings.BatchRecords && queue.TryDequeue(out var part); taken += Weight(part))
        {
            parts.Add(part);
            weight -= Weight(part);
            urgent -= IsUrgent(part) ? 1 : 0;
        }

        inFlight++;
        Signal();
        return parts;
    }

    private void Signal()
    {
        changed.SetResult();
        changed = NewSignal();
    }
}
