using System.Diagnostics.CodeAnalysis;
using System.Threading.Tasks.Dataflow;

namespace LiveInsight.Pipeline;

/// <summary>ingest → validate → enrich → window-aggregate → sink, a batch at a time and in order.</summary>
internal sealed class EventPipeline : IPipeline, IAsyncDisposable
{
    private const int PartsPerRehearsedBatch = 8;

    private static readonly ExecutionDataflowBlockOptions OneAtATime = new() { BoundedCapacity = 1 };

    private readonly int batchRecords;
    private readonly Intake intake;
    private readonly IReadOnlyList<IEventHandler> handlers;
    private readonly IReferenceData reference;
    private readonly Sink sink;
    private readonly TimeProvider time;
    private readonly TaskCompletionSource completion = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Task running;
    private readonly Lock counting = new();
    private PipelineFigures figures;
    private TimeSpan pausePerBatch;
    private volatile Exception? fault;

    public EventPipeline(
        PipelineSettings settings, IEnumerable<IEventHandler> handlers, IReferenceData reference, Sink sink,
        TimeProvider time)
    {
        (intake, this.handlers, this.reference, this.sink, this.time) =
            (new Intake(settings), [.. handlers], reference, sink, time);
        batchRecords = settings.BatchRecords;

        var ingest = Stage(batch => batch.Merge(this.handlers));
        var validate = Stage(Validator.Validate);
        var enrich = Stage(batch => batch.Lanes.ForEach(lane => lane.Handler.Enrich(lane.Events, batch.Reference)));
        var aggregate = Stage(batch => batch.Lanes.ForEach(lane => lane.Aggregate(batch.Parts)));
        var commit = new ActionBlock<PipelineBatch>(Commit, OneAtATime);

        var onward = new DataflowLinkOptions { PropagateCompletion = true };
        ingest.LinkTo(validate, onward);
        validate.LinkTo(enrich, onward);
        enrich.LinkTo(aggregate, onward);
        aggregate.LinkTo(commit, onward);
        running = Task.WhenAll(Task.Run(() => FeedAsync(ingest)), commit.Completion);
    }

    /// <summary>Faults as soon as a block does.</summary>
    public Task Completion => completion.Task;

    public PipelineFigures Figures
    {
        get
        {
            lock (counting)
            {
                return figures;
            }
        }
    }

    public async ValueTask<Task<Receipt>> SubmitAsync(Submission submission, CancellationToken cancel)
    {
        var part = Admit(submission);
        while (TryAdd(part) is { } room)
        {
            await room.WaitAsync(cancel);
        }

        return part.Commit.Task;
    }

    public bool TrySubmit(Submission submission, [NotNullWhen(true)] out Task<Receipt>? commit)
    {
        var part = Admit(submission);
        commit = TryAdd(part) is null ? part.Commit.Task : null;
        return commit is not null;
    }

    public IEnumerable<FilePart> InOrderOfTime(IEnumerable<FilePart> parts) => TimeSort.Apply(parts, batchRecords);

    public LoadEffect Rehearse(IEnumerable<Submission> submissions)
    {
        var effect = new LoadEffect();
        sink.Rehearse(submissions.Chunk(PartsPerRehearsedBatch).Select(Prepare), batch =>
        {
            batch.Parts.ToList().ForEach(part => effect.Add(part.Receipt));
            batch.Release();
        });
        return effect;

        PipelineBatch Prepare(Submission[] some)
        {
            var batch = new PipelineBatch(Array.ConvertAll(some, Admit), reference.Current, time.GetTimestamp());
            batch.Prepare(handlers);
            return batch;
        }
    }

    public void Throttle(TimeSpan pausePerBatch) => this.pausePerBatch = pausePerBatch;

    /// <summary>Commits everything that was submitted.</summary>
    public async ValueTask DisposeAsync()
    {
        pausePerBatch = TimeSpan.Zero;
        intake.Close(new StoreUnavailableException("LiveInsight is shutting down. Send this again once it is back."));
        await running;
        completion.TrySetResult();
    }

    private SubmissionPart Admit(Submission submission) =>
        submission.Parcel.Batches.FirstOrDefault(
            events => handlers.All(handler => handler.Schema != events.Schema)) is { } unhandled
            ? throw new RefusalException($"No module takes {((EventSchema)unhandled.Schema).Kind}.")
            : new SubmissionPart(submission, submission.Arrival ?? time.GetUtcNow());

    private Task? TryAdd(SubmissionPart part)
    {
        lock (counting)
        {
            var room = intake.TryAdd(part);
            figures = figures with { Waiting = figures.Waiting + (room is null ? part.Records : 0) };
            return room;
        }
    }

    private async Task FeedAsync(TransformBlock<PipelineBatch, PipelineBatch> first)
    {
        while (await intake.TakeAsync() is { } parts)
        {
            await Task.Delay(pausePerBatch, TimeProvider.System);
            await first.SendAsync(new PipelineBatch(parts, reference.Current, time.GetTimestamp()));
        }

        first.Complete();
    }

    private TransformBlock<PipelineBatch, PipelineBatch> Stage(Action<PipelineBatch> work) => new(
        batch =>
        {
            Guarded(work, batch);
            return batch;
        },
        OneAtATime);

    // A faulted Dataflow block drops what it holds. Here batches keep flowing after a fault, so that every waiting
    // source is told.
    private void Guarded(Action<PipelineBatch> work, PipelineBatch batch)
    {
        try
        {
            if (fault is null)
            {
                work(batch);
            }
        }
        catch (Exception error)
        {
            fault = error;
            intake.Close(new InvalidOperationException($"The pipeline has stopped: {error.Message}", error));
            completion.TrySetException(error);
        }
    }

    private void Commit(PipelineBatch batch)
    {
        var started = time.GetTimestamp();
        Exception? failure = null;
        var committed = false;
        Guarded(
            _ =>
            {
                try
                {
                    sink.Commit(batch);
                    committed = true;
                }
                catch (StoreUnavailableException outage)
                {
                    // Nothing was acknowledged, so each source sends it again or tells its sender to.
                    failure = outage;
                }
            },
            batch);

        lock (counting)
        {
            var stored = batch.Parts.Where(part => committed && !part.IsFenced);
            figures = new PipelineFigures(
                stored.Aggregate(figures.Ledger, (total, part) => total + part.Ledger),
                figures.Batches + 1,
                figures.BatchTime + time.GetElapsedTime(batch.ClosedAt),
                figures.SinkTime + time.GetElapsedTime(started),
                figures.Waiting - batch.Parts.Sum(part => (long)part.Records));
        }

        batch.Release();
        intake.Done();
        foreach (var part in batch.Parts)
        {
            if (!committed)
            {
                part.Commit.SetException(failure ?? fault!);
            }
            else if (part.IsFenced)
            {
                part.Commit.SetException(new PositionConflictException(part.Submission.Position!.Source));
            }
            else
            {
                part.Commit.SetResult(part.Receipt);
            }
        }
    }
}
