using System.Diagnostics.CodeAnalysis;

namespace LiveInsight.Core;

/// <summary>The way into the store for every source. A submitted parcel belongs to the pipeline.</summary>
internal interface IPipeline
{
    PipelineFigures Figures { get; }

    /// <summary>
    /// Waits for room, then gives the task of the commit; acknowledge the source only after that.
    /// Keep several commits outstanding, so that the pipeline can fill its batches.
    /// </summary>
    ValueTask<Task<Receipt>> SubmitAsync(Submission submission, CancellationToken cancel);

    /// <summary>False when the pipeline is full.</summary>
    bool TrySubmit(Submission submission, [NotNullWhen(true)] out Task<Receipt>? commit);

    /// <summary>
    /// A file's parts in an order that is cheap to store: sales that are not in order of time are sorted on disk.
    /// </summary>
    IEnumerable<FilePart> InOrderOfTime(IEnumerable<FilePart> parts);

    /// <summary>
    /// Runs a file through every stage in one transaction, and rolls that back. Other writers wait meanwhile.
    /// </summary>
    LoadEffect Rehearse(IEnumerable<Submission> submissions);

    /// <summary>Holds every batch back for this long, to slow the sources down. Zero ends that.</summary>
    void Throttle(TimeSpan pausePerBatch);
}

/// <summary>Counts since this process started.</summary>
/// <param name="BatchTime">Summed over batches, from closing one to its commit.</param>
/// <param name="SinkTime">Summed over batches, inside the store's transaction.</param>
/// <param name="Waiting">Records submitted and not yet committed.</param>
internal readonly record struct PipelineFigures(
    Ledger Ledger, long Batches, TimeSpan BatchTime, TimeSpan SinkTime, long Waiting);
