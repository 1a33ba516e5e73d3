namespace LiveInsight.Core;

/// <summary>Accounts for every record: received = accepted + duplicates + rejected.</summary>
internal readonly record struct Ledger(long Received, long Accepted, long Duplicates, long Rejected)
{
    public static Ledger Of(long accepted, long duplicates, long rejected) =>
        new(accepted + duplicates + rejected, accepted, duplicates, rejected);

    public static Ledger operator +(Ledger left, Ledger right) =>
        Of(left.Accepted + right.Accepted, left.Duplicates + right.Duplicates, left.Rejected + right.Rejected);
}

/// <summary>One file, request, connection or partition: what the ledger is kept for, and what <c>undo</c> takes out.</summary>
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

/// <summary>Moves a source's position with the commit, provided that it still is <paramref name="Expected"/> (null: none yet).</summary>
internal sealed record PositionMove(string Source, string? Expected, string Next);

internal sealed record StoredPosition(string Position, long Delivery);

/// <summary>Committed whole or not at all. Submissions commit in the order they were made.</summary>
internal sealed record Submission(Delivery Delivery, Parcel Parcel)
{
    public PositionMove? Position { get; init; }

    /// <summary>Streamed records with no time take their arrival time; others are rejected.</summary>
    public bool IsStreamed { get; init; }

    /// <summary>A stream has more at hand, so its batch may wait to fill up, as a file's does.</summary>
    public bool IsBacklog { get; init; }

    /// <summary>The source never looks at the parcel's events again, so their memory can serve the next one.</summary>
    public bool GivesUpParcel { get; init; }

    /// <summary>For a retry, when it first arrived: a record with no time then falls on the same day, and is known again.</summary>
    public DateTimeOffset? Arrival { get; init; }

    /// <summary>The source's own bookkeeping, done in the same transaction.</summary>
    public Action<IStoreWriter>? Alongside { get; init; }

    /// <summary>Stands in for the data folder's time zone.</summary>
    public Zone? DefaultZone { get; init; }
}

/// <param name="Rejects">All of them: the reader's and the pipeline's.</param>
internal sealed record Receipt(Ledger Ledger, IReadOnlyList<Reject> Rejects);
