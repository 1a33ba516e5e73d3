using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace LiveInsight.Publishing;

/// <summary>
/// One kind of event as <c>kind/date=2025-03-01/part-M-N.parquet</c>, which holds the day's events of revisions M to N.
/// An event keeps its revision for life and so never moves between files: however a reader looks, it cannot meet one
/// twice. New events go into new files, because readers open a Parquet file more than once and fail if it changes in
/// between.
/// </summary>
internal sealed partial class HistoryFiles(
    EventSchema kind, ArchiveContext archive, FileFormat format, long partRows = 100_000) : IOutlet
{
    private (ReferenceSnapshot? Of, HashSet<string> Names) features = (null, []);

    /// <summary>Sightings are left out: they follow single devices, and a copy would outlive their retention.</summary>
    public static IReadOnlyList<EventSchema> Kinds => [SaleLine.Schema, StockMovement.Schema];

    public string Name => $"history/{kind.Kind}";

    public string Topic => kind.Kind;

    public async Task<bool> PublishAsync(long? after, Cursors cursors, CancellationToken cancel)
    {
        if (after is not { } revision)
        {
            await WriteAsync(DayRange.All, cursors, cancel);
            return true;
        }

        var rewritten = archive.Store.Read(reader => RewriteLog.After(reader, kind, revision), cancel);
        foreach (var days in rewritten)
        {
            await WriteAsync(days, cursors, cancel);
        }

        var added = archive.Store.Read(
            reader => reader.Query(
                $"SELECT DISTINCT local_day FROM {kind.Table} WHERE revision > $1 ORDER BY 1",
                row => row.Whole(0), revision),
            cancel);
        foreach (var day in added)
        {
            await WriteDayAsync(day, revision + 1, cursors, cancel);
        }

        return true;
    }

    /// <summary>Makes the files of these days equal to the store.</summary>
    /// <param name="turn">Null for an export, which no other process can take over.</param>
    public async Task<Tally> WriteAsync(DayRange days, Cursors? turn, CancellationToken cancel)
    {
        var stored = archive.Store.Read(
            reader => reader.Query(
                $"SELECT DISTINCT local_day FROM {kind.Table} WHERE {days.Sql}", row => row.Whole(0)), cancel);
        var written = (await PartsAsync(kind.Kind, cancel)).Select(part => part.Day)
            .Where(day => day >= days.First && day <= days.Last);
        var tally = default(Tally);
        foreach (var day in stored.Union(written).Order())
        {
            tally += await WriteDayAsync(day, 0, turn, cancel);
        }

        return tally;
    }

    [GeneratedRegex(@"^\w+/date=([0-9-]{10})/part-([0-9]{1,18})-([0-9]{1,18})\.(parquet|jsonl)$")]
    private static partial Regex PartPath();

    private static long Number(Group digits) => long.Parse(digits.Value, CultureInfo.InvariantCulture);

    private async Task<List<ArchiveFile>> PartsAsync(string folder, CancellationToken cancel) =>
    [
        .. from path in await archive.Place.ListAsync(folder, cancel)
           let match = PartPath().Match(path)
           let date = DateOnly.TryParseExact(match.Groups[1].Value, "O", out var parsed) ? parsed : (DateOnly?)null
           where date is not null
           select new ArchiveFile(path, EventTime.Day(date.Value), Number(match.Groups[2]), Number(match.Groups[3])),
    ];

    private string FolderOf(long day) => Invariant($"{kind.Kind}/date={EventTime.Date(day):O}");

    /// <summary>
    /// A process can be frozen in the middle of a write, and wake after another has taken over. No check beforehand can
    /// stop that write, so it checks afterwards: it takes back what now overlaps, and has the other process go over the
    /// day again.
    /// </summary>
    private async Task<Tally> WriteDayAsync(long day, long fromRevision, Cursors? turn, CancellationToken cancel)
    {
        var touched = new List<string>();
        try
        {
            var tally = await WritePartsAsync(day, fromRevision, touched, cancel);
            return turn?.IsOvertaken == true ? throw Cursors.Overtaken() : tally;
        }
        catch (Exception error)
            when (error is not StoreUnavailableException && touched.Count > 0 && turn?.IsOvertaken == true)
        {
            try
            {
                await WithdrawAsync(day, touched);
            }
            finally
            {
                archive.Store.Write(writer => RewriteLog.Note(writer, kind, new DayRange(day, day)));
            }

            throw;
        }
    }

    /// <summary>Not to be cancelled: losing its turn is what cancels a publisher.</summary>
    private async Task WithdrawAsync(long day, List<string> paths)
    {
        var parts = await PartsAsync(FolderOf(day), CancellationToken.None);
        var others = parts.FindAll(part => !paths.Contains(part.Path!));
        foreach (var own in parts.Except(others)
            .Where(own => others.Exists(other => other.First <= own.Last && own.First <= other.Last)))
        {
            await archive.Place.DeleteAsync(own.Path!, CancellationToken.None);
        }
    }

    /// <summary>Writes the parts that hold the day's events from a revision on.</summary>
    /// <param name="touched">Takes the path of each before it is written.</param>
    private async Task<Tally> WritePartsAsync(
        long day, long fromRevision, List<string> touched, CancellationToken cancel)
    {
        var folder = FolderOf(day);
        var existing = await PartsAsync(folder, cancel);
        if (existing.Count > 0 && day < archive.FirstKeptDay(kind.Kind))
        {
            return default;
        }

        var kept = new List<ArchiveFile>();
        foreach (var part in existing.OrderBy(part => part.First).ThenByDescending(part => part.Last))
        {
            if (kept is [.., var before] && part.First <= before.Last)
            {
                // Left by a process that woke up after another had taken over, and ended before it could withdraw it.
                await archive.Place.DeleteAsync(part.Path!, cancel);
                fromRevision = Math.Min(fromRevision, part.First);
            }
            else
            {
                kept.Add(part);
            }
        }

        var tally = default(Tally);
        foreach (var part in kept.Where(part => part.Last >= fromRevision)
            .Concat(NewParts(day, fromRevision, kept, cancel)))
        {
            var path = Invariant($"{folder}/part-{part.First}-{part.Last}.{FileTable.ExtensionOf(format)}");
            var condition = Invariant($"local_day = {day} AND revision BETWEEN {part.First} AND {part.Last}");
            var events = archive.Store.Read(reader => reader.WithNames(reader.Load(kind, condition)), cancel);
            touched.Add(path);
            tally += await archive.ReplaceAsync(
                path, part.Path is null ? [] : [part.Path], HistoryTable.Of(events, KnownFeatures(), archive.Model),
                format, cancel);
        }

        return tally;
    }

    /// <summary>Packs the commits that no part holds yet.</summary>
    /// <param name="existing">In rising order.</param>
    private List<ArchiveFile> NewParts(
        long day, long fromRevision, List<ArchiveFile> existing, CancellationToken cancel)
    {
        var commits = archive.Store.Read(
            reader => reader.Query(
                $"SELECT revision, count(*) FROM {kind.Table} WHERE local_day = $1 AND revision >= $2 GROUP BY 1 "
                + "ORDER BY 1",
                row => (Revision: row.Whole(0), Rows: row.Whole(1)),
                day, fromRevision),
            cancel);
        var (parts, next, room) = (new List<ArchiveFile>(), 0, 0L);
        foreach (var (revision, rows) in commits)
        {
            // A new part never reaches across an old one.
            for (; next < existing.Count && existing[next].Last < revision; next++)
            {
                room = 0;
            }

            if (next < existing.Count && existing[next].First <= revision)
            {
                continue;
            }

            if (room <= 0)
            {
                parts.Add(new ArchiveFile(null, day, revision, revision));
                room = partRows;
            }

            parts[^1] = parts[^1] with { Last = revision };
            room -= rows;
        }

        return parts;
    }

    private HashSet<string> KnownFeatures()
    {
        var reference = archive.Reference.Current;
        features = ReferenceEquals(features.Of, reference) ? features : (reference, HistoryTable.FeaturesOf(reference));
        return features.Names;
    }

    /// <param name="Path">Null until it is written.</param>
    private sealed record ArchiveFile(string? Path, long Day, long First, long Last);
}
