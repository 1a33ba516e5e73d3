using static LiveInsight.Core.ColumnTraits;

namespace LiveInsight.Core;

/// <summary>The columns that every kind of event starts with.</summary>
internal static class EventColumns
{
    private static readonly ColumnList List = new();

    /// <summary>Microseconds since 1970 UTC. Readers write it with <see cref="EventTime"/>.</summary>
    public static readonly Column Time = List.Whole("occurred_at", Optional);

    /// <summary>Seconds that the local clock is ahead of UTC.</summary>
    public static readonly Column UtcOffset = List.Whole("utc_offset");

    /// <summary>
    /// The zone whose clock the event follows. A reader sets it only when the source or the user names one.
    /// </summary>
    public static readonly Column TimeZone = List.Name("time_zone");

    /// <summary>The local date, in days since 1970.</summary>
    public static readonly Column Day = List.Whole("local_day");

    public static readonly Column Revision = List.Whole("revision");
    public static readonly Column Delivery = List.Whole("delivery");

    /// <summary>
    /// Shared by events that are counted together on one local day, such as the lines of a transaction.
    /// </summary>
    public static readonly Column GroupKey = List.Whole("group_key");

    /// <summary>A hash of the time and the fields, before enrichment.</summary>
    public static readonly Column ContentKey = List.Whole("content_key");

    /// <summary>
    /// Counts identical events from 1. Left at 0, the pipeline counts across the whole delivery;
    /// a source whose messages each stand alone counts within the message.
    /// </summary>
    public static readonly Column Occurrence = List.Whole("occurrence");

    /// <summary>1 while <see cref="Time"/> still holds a wall-clock reading.</summary>
    public static readonly Column IsWallClock = List.Whole("is_wall_clock", Transient);

    /// <summary>The record's line, row or offset in its source.</summary>
    public static readonly Column Position = List.Whole("position", Transient);

    /// <summary>
    /// Tells apart streamed records that have no id: a hash of the source position or idempotency key. 0 for files.
    /// </summary>
    public static readonly Column Origin = List.Whole("origin", Transient);

    /// <summary>
    /// When its message was sent, where the source says. A record with no time takes this before its arrival time.
    /// </summary>
    public static readonly Column SentAt = List.Whole("sent_at", Transient);

    /// <summary>Which submission of a pipeline batch the row came in.</summary>
    public static readonly Column Part = List.Whole("part", Transient);

    public static ColumnList Extend() => new(List.All);
}
