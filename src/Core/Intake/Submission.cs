using System.Text.Json.Serialization;

namespace LiveInsight.Core;

/// <summary>Accounts for every record: received = accepted + duplicates + rejected.</summary>
internal readonly record struct Ledger(long Received, long Accepted, long Duplicates, long Rejected)
{
    /// <summary>The stored lines that newer versions took out. They are no part of the sum.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public long Replaced { get; init; }

    public static Ledger Of(long accepted, long duplicates, long rejected) =>
        new(accepted + duplicates + rejected, accepted, duplicates, rejected);

    public static Ledger operator +(Ledger left, Ledger right) =>
        Of(left.Accepted + right.Accepted, left.Duplicates + right.Duplicates, left.Rejected + right.Rejected) with
        {
            Replaced = left.Replaced + right.Replaced,
        };
}

/// <summary>
/// One file, request, connection or partition: what the ledger is kept for, and what <c>undo</c> takes out.
/// </summary>
/// <param name="channel">How it came: file, http, tcp, sql, kafka or demo.</param>
/// <param name="source">Which one: a path, an address, a topic.</param>
/// <param name="id">Continues a stored delivery; see <see cref="StoredPosition"/>.</param>
internal sealed class Delivery(string channel, string source, long id = 0)
{
    public string Channel { get; } = channel;

    public string Source { get; } = source;

    /// <summary>0 until its first submission is committed.</summary>
    public long Id { get; set; } = id;
}

/// <summary>
/// Moves a source's position with the commit, provided that it still is <paramref name="Expected"/> (null: none yet).
/// </summary>
internal sealed record PositionMove(string Source, string? Expected, string Next);

internal sealed record StoredPosition(string Position, long Delivery);

/// <summary>Committed whole or not at all. Submissions commit in the order they were made.</summary>
internal sealed record Submission(Delivery Delivery, Parcel Parcel)
{
    public PositionMove? Position { get; init; }

    /// <summary>The file that it is a part of. Without one, flat lines add to their transactions.</summary>
    public FileLoad? File { get; init; }

    /// <summary>
    /// The file's last part. Its commit decides what the file does to the stored transactions that it met.
    /// </summary>
    public bool EndsFile { get; init; }

    /// <summary>Streamed records with no time take their arrival time; others are rejected.</summary>
    public bool IsStreamed { get; init; }

    /// <summary>A stream has more at hand, so its batch may wait to fill up, as a file's does.</summary>
    public bool IsBacklog { get; init; }

    /// <summary>The source never looks at the parcel's events again, so their memory can serve the next one.</summary>
    public bool GivesUpParcel { get; init; }

    /// <summary>
    /// For a retry, when it first arrived: a record with no time then falls on the same day, and is known again.
    /// </summary>
    public DateTimeOffset? Arrival { get; init; }

    /// <summary>The source's own bookkeeping, done in the same transaction.</summary>
    public Action<IStoreWriter>? Alongside { get; init; }

    /// <summary>Stands in for the data folder's time zone.</summary>
    public Zone? DefaultZone { get; init; }
}

/// <param name="Rejects">All of them: the reader's and the pipeline's.</param>
internal sealed record Receipt(Ledger Ledger, IReadOnlyList<Reject> Rejects)
{
    /// <summary>By how much it moved revenue.</summary>
    public RevenueChange Revenue { get; init; } = new();

    /// <summary>What was decided about a file that met stored transactions.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Why the file that it ends was refused. All of that file has been taken out again.</summary>
    public string? Refusal { get; init; }
}
