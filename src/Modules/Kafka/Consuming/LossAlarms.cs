using Microsoft.Extensions.Logging;
using static System.FormattableString;

namespace LiveInsight.Kafka;

/// <summary>
/// Tells that a partition has lost messages: in the log, on the status board until a restart, and for good among the
/// rejects.
/// </summary>
/// <param name="partition">As <c>topic/number</c>.</param>
internal sealed class LossAlarms(string partition, StatusBoard status, ILogger log)
{
    /// <summary>The rejects that are yet to be submitted.</summary>
    public List<Reject> Notices { get; } = [];

    public void TopicRecreated(long position) => Raise(
        position,
        "The topic was deleted and created again, and is now read from its start. "
        + "Messages of the old one from this offset on are lost.");

    public void LogChanged(long position) => Raise(
        position,
        "The partition no longer reaches this offset, or holds other messages before it: it was created again, "
        + "cut short or restored. It is read again from its start.");

    public void LogCut(long position, long resumedAt) => Raise(
        position,
        "The partition no longer reaches this offset: it was created again or cut short. "
        + Invariant($"It is read again from offset {resumedAt}."));

    public void Deleted(long position, long firstLeft) => Raise(
        position,
        Invariant($"Kafka deleted offsets {position} to {firstLeft - 1} before they were read. ")
        + "Send those records again, and lengthen the topic's retention.");

    private void Raise(long position, string what)
    {
        var place = Invariant($"from offset {Math.Max(0, position)}");
        log.LogError("Kafka {Partition}, {Place}: {What}", partition, place, what);
        status.Report($"{KafkaSource.Component} {partition}", Condition.Degraded, what);
        Notices.Add(new Reject(place, what));
    }
}
