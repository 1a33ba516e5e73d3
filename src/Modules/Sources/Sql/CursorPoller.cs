using System.Text.Json;

namespace LiveInsight.Sources;

/// <summary>
/// Takes each row of a table once, in whatever order rows commit. The cursor is read in stretches. A stretch stays
/// open, with the keys of its rows stored, until no transaction can still add to it; it is read again whenever its
/// count changes, and once more as it closes.
/// </summary>
internal sealed class CursorPoller
{
    private const int PageRows = 10_000;

    // Past this many, new rows join the last stretch, so that the position stays small while a long transaction keeps
    // all open.
    private const int ManyStretches = 100;

    // Cheap enough to read at every poll.
    private const int SmallStretch = 1_000;

    private static readonly TimeProvider Clock = TimeProvider.System;

    private readonly SqlSourceSettings settings;
    private readonly SqlTable table;
    private readonly IStore store;
    private readonly Commits commits;
    private readonly PolledRows rows;
    private readonly SqlChanges? changes;
    private readonly Delivery delivery;
    private readonly string source;
    private readonly List<PendingRange> stretches;
    private long lastAsked = Clock.GetTimestamp();

    // The earliest that each open transaction can have begun.
    private Dictionary<string, long> openSince = [];
    private CursorValue? floor;
    private string? position;
    private long taken;
    private long? deletesCheckedAt;

    public CursorPoller(
        string name, SqlSourceSettings settings, SqlTable table, IStore store, IPipeline pipeline,
        IDeliveries deliveries, IStreamDecoders decoders, SqlChanges? changes)
    {
        (this.settings, this.table, this.store, commits) = (settings, table, store, new Commits(pipeline));
        (source, this.changes) = (SourceOf(name), changes);
        rows = new PolledRows(
            source, settings, table, decoders.Create(settings.Options, messagesStandAlone: false), changes);
        var stored = deliveries.PositionOf(source);
        (position, delivery) = (stored?.Position, new Delivery("sql", name, stored?.Delivery ?? 0));
        var saved = position is null
            ? new Saved(IdentityColumns, 0, null, [])
            : JsonSerializer.Deserialize<Saved>(position)!;
        (taken, floor) = (saved.Taken, saved.Floor is null ? null : new CursorValue(saved.Floor));
        stretches = [.. saved.Stretches.Select(stretch => new PendingRange(stretch.Id, new CursorValue(stretch.UpTo)))];
        if (saved.Identity != IdentityColumns)
        {
            throw new UsageException(
                $"Its cursor and key were '{saved.Identity}' and are now '{IdentityColumns}', "
                + "so the stored position means nothing. "
                + "Put them back, or give the source a new name to read the table from its start.");
        }
    }

    public CursorValue? Top => stretches.LastOrDefault()?.UpTo;

    /// <summary>No row at or below this is read any more.</summary>
    public CursorValue? Floor => floor;

    private string IdentityColumns =>
        string.Join(", ", table.Identity.Select(column => table.Columns[column].ToLowerInvariant()));

    public static string SourceOf(string name) => $"sql:{name}";

    public async Task PollAsync(CancellationToken cancel)
    {
        // Asked before reading: whatever has ended by now is visible to the reads below.
        var now = Clock.GetTimestamp();
        var open = await table.OpenTransactionsAsync(cancel) ?? [];
        openSince = open.ToDictionary(id => id, id => openSince.GetValueOrDefault(id, lastAsked));
        lastAsked = now;

        var oldestOpen = openSince.Values.Append(now).Min();
        await CloseAsync(oldestOpen, cancel);
        await FindLateRowsAsync(0, stretches.Count, cancel);
        if (rows.CanChange && stretches is [.., { IsSettled: false } last])
        {
            // An edit within the cursor's last tick changes no count.
            last.IsSettled = Clock.GetElapsedTime(last.SeenAt, oldestOpen) > settings.Overlap;
            if (last.IsSettled || last.Rows < SmallStretch)
            {
                await SweepAsync(stretches.Count - 1, isNew: false, cancel);
            }
        }

        while (await table.PageEndAsync(Top, PageRows, cancel) is { } end)
        {
            var isNew = stretches.Count < ManyStretches || stretches[^1].Rows >= PageRows;
            stretches.Add(new PendingRange(isNew ? Random.Shared.NextInt64() : stretches[^1].Id, end));
            if (!isNew)
            {
                stretches.RemoveAt(stretches.Count - 2);
            }

            if (await SweepAsync(stretches.Count - 1, isNew, cancel) < PageRows)
            {
                break;
            }
        }

        await commits.DrainAsync(cancel);
        await CheckDeletesAsync(cancel);
    }

    private async Task CheckDeletesAsync(CancellationToken cancel)
    {
        if (settings.CheckDeletes is not { } interval
            || (deletesCheckedAt is { } last && Clock.GetElapsedTime(last) < interval))
        {
            return;
        }

        foreach (var deletes in await changes!.FindDeletesAsync(PageRows, cancel))
        {
            await SubmitAsync(new Parcel { Deferred = deletes }, alongside: null, cancel);
        }

        await commits.DrainAsync(cancel);
        deletesCheckedAt = Clock.GetTimestamp();
    }

    /// <summary>
    /// A stretch is over once a higher cursor was seen well before any transaction that is still open began.
    /// So the last one never closes: more rows may come with its last value, as with a date.
    /// </summary>
    private async Task CloseAsync(long oldestOpen, CancellationToken cancel)
    {
        var closing =
            stretches.Skip(1)
                .TakeWhile(next => next.Rows >= 0 && Clock.GetElapsedTime(next.SeenAt, oldestOpen) > settings.Overlap)
                .Count();
        if (closing == 0)
        {
            return;
        }

        for (var index = 0; index < closing; index++)
        {
            await SweepAsync(index, isNew: false, cancel);
        }

        long[] closed = [.. stretches.Take(closing).Select(stretch => stretch.Id)];
        floor = stretches[closing - 1].UpTo;
        stretches.RemoveRange(0, closing);
        await SubmitAsync(new Parcel(), writer => TakenRows.Forget(writer, closed), cancel);
    }

    /// <summary>
    /// Halves a run of stretches until it finds those whose count has changed. Usually that takes one query.
    /// </summary>
    private async Task FindLateRowsAsync(int first, int count, CancellationToken cancel)
    {
        var run = stretches.GetRange(first, count);
        var wereRead = run.TrueForAll(stretch => stretch.Rows >= 0);
        if (count == 0
            || (wereRead && await table.CountAsync(RangeOf(first, count), cancel) == run.Sum(stretch => stretch.Rows)))
        {
            return;
        }

        if (count == 1)
        {
            await SweepAsync(first, isNew: false, cancel);
            return;
        }

        await FindLateRowsAsync(first, count / 2, cancel);
        await FindLateRowsAsync(first + (count / 2), count - (count / 2), cancel);
    }

    /// <summary>Reads a stretch and submits the rows that were not taken before. Gives how many rows it has.</summary>
    private async Task<long> SweepAsync(int index, bool isNew, CancellationToken cancel)
    {
        var stretch = stretches[index];
        if (!isNew)
        {
            await commits.DrainAsync(cancel);
        }

        var before = isNew ? [] : TakenRows.Load(store, stretch.Id);
        var (met, fresh) = (new HashSet<long>(), new List<long>());
        var gone = rows.CanChange ? before.ToHashSet() : [];
        async Task FlushAsync()
        {
            long[] keys = [.. fresh];
            fresh.Clear();
            await SubmitAsync(
                rows.Flush(isFirst: position is null), writer => TakenRows.Add(writer, stretch.Id, keys), cancel);
        }

        await foreach (var row in table.ReadAsync(RangeOf(index, 1), cancel))
        {
            // A row is known by its identity alone if it was taken before its source followed changes.
            var identity = rows.IdentityOf(row, met);
            var version = before.Contains(identity) ? identity : rows.VersionOf(row, identity);
            gone.Remove(version);
            if (!before.Contains(version))
            {
                fresh.Add(version);
                rows.Add(row, version, ++taken, isFirst: position is null);
            }

            if (fresh.Count >= PageRows)
            {
                await FlushAsync();
            }
        }

        if (fresh.Count > 0)
        {
            await FlushAsync();
        }

        if (gone.Count > 0)
        {
            // A row may come back to what it was.
            await SubmitAsync(new Parcel(), writer => TakenRows.Forget(writer, stretch.Id, [.. gone]), cancel);
        }

        stretch.SeenAt = stretch.Rows < 0 ? Clock.GetTimestamp() : stretch.SeenAt;
        return stretch.Rows = met.Count;
    }

    private CursorRange RangeOf(int first, int count) =>
        new(first == 0 ? floor : stretches[first - 1].UpTo, stretches[first + count - 1].UpTo);

    private Task SubmitAsync(Parcel parcel, Action<IStoreWriter>? alongside, CancellationToken cancel)
    {
        var saved = new Saved(
            IdentityColumns, taken, floor?.Text,
            [.. stretches.Select(stretch => new SavedStretch(stretch.Id, stretch.UpTo.Text))]);
        var move = new PositionMove(source, position, position = JsonSerializer.Serialize(saved));
        var submission = new Submission(delivery, parcel) { IsStreamed = true, DefaultZone = settings.Timezone };
        return commits.SubmitAsync(submission with { Position = move, Alongside = alongside }, cancel);
    }

    private sealed record Saved(string Identity, long Taken, string? Floor, SavedStretch[] Stretches);

    private sealed record SavedStretch(long Id, string UpTo);

    private sealed class PendingRange(long id, CursorValue upTo)
    {
        public long Id { get; } = id;

        public CursorValue UpTo { get; } = upTo;

        /// <summary>At the last reading; -1 before this process has read it.</summary>
        public long Rows { get; set; } = -1;

        /// <summary>When this process first read it.</summary>
        public long SeenAt { get; set; } = Clock.GetTimestamp();

        /// <summary>It was read once more after the overlap had passed.</summary>
        public bool IsSettled { get; set; }
    }
}
