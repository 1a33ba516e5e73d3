using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace LiveInsight.Publishing;

/// <summary>
/// One kind of event as <c>kind/date=2025-03-01/part-N.parquet</c>. A part holds the day's events from revision N up to the next part's.
/// An event keeps its revision for life and so never moves between files: whenever and however a reader looks, it cannot meet one twice.
/// </summary>
internal sealed partial class HistoryFiles(EventSchema kind, ArchiveContext archive, FileFormat format, long partRows = 100_000) : IOutlet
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
            await WriteAsync(DayRange.All, cancel);
            return true;
        }

        var rewritten = archive.Store.Read(reader => RewriteLog.After(reader, kind, revision), cancel);
        foreach (var days in rewritten)
        {
            await WriteAsync(days, cancel);
        }

        var added = archive.Store.Read(
            reader => reader.Query($"SELECT DISTINCT local_day FROM {kind.Table} WHERE revision > $1 ORDER BY 1", row => row.Whole(0), revision), cancel);
        foreach (var day in added)
        {
            await WriteDayAsync(day, revision + 1, cancel);
        }

        return true;
    }

    /// <summary>Makes the files of these days equal to the store.</summary>
    public async Task<Tally> WriteAsync(DayRange days, CancellationToken cancel)
    {
        var stored = archive.Store.Read(reader => reader.Query($"SELECT DISTINCT local_day FROM {kind.Table} WHERE {days.Sql}", row => row.Whole(0)), cancel);
        var written = (await PartsAsync(kind.Kind, cancel)).Select(part => part.Day).Where(day => day >= days.First && day <= days.Last);
        var tally = default(Tally);
        foreach (var day in stored.Union(written).Order())
        {
            tally += await WriteDayAsync(day, 0, cancel);
        }

        return tally;
    }

    [GeneratedRegex(@"^\w+/date=([0-9-]{10})/part-([0-9]{1,18})\.(parquet|jsonl)$")]
    private static partial Regex PartPath();

    private async Task<List<Part>> PartsAsync(string folder, CancellationToken cancel) =>
    [
        .. from path in await archive.Place.ListAsync(folder, cancel)
           let match = PartPath().Match(path)
           let date = DateOnly.TryParseExact(match.Groups[1].Value, "O", out var parsed) ? parsed : (DateOnly?)null
           where date is not null
           select new Part(path, EventTime.Day(date.Value), long.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture)),
    ];

    /// <summary>Writes the day's parts from the one that holds a revision.</summary>
    private async Task<Tally> WriteDayAsync(long day, long fromRevision, CancellationToken cancel)
    {
        var folder = Invariant($"{kind.Kind}/date={EventTime.Date(day):O}");
        var existing = await PartsAsync(folder, cancel);
        if (existing.Count > 0 && day < archive.FirstKeptDay(kind.Kind))
        {
            return default;
        }

        var starts = existing.Select(part => part.Start).Append(0).Distinct().Order().ToList();
        starts.RemoveRange(0, starts.FindLastIndex(start => start <= fromRevision));
        var newest = ExtendParts(day, starts, cancel);
        var tally = default(Tally);
        foreach (var (start, end) in starts.Zip(starts.Skip(1).Append(newest + 1)))
        {
            var path = Invariant($"{folder}/part-{start}.{FileTable.ExtensionOf(format)}");
            var condition = Invariant($"local_day = {day} AND revision >= {start} AND revision < {end}");
            var events = archive.Store.Read(reader => reader.WithNames(reader.Load(kind, condition)), cancel);
            var others = existing.Where(part => part.Start == start).Select(part => part.Path);
            tally += await archive.ReplaceAsync(path, others, HistoryTable.Of(events, KnownFeatures()), format, cancel);
        }

        return tally;
    }

    /// <summary>
    /// Starts new parts where the last one has grown full, and gives the day's newest revision. A part takes commits until it is full,
    /// so its end never falls before an event that it already holds.
    /// </summary>
    private long ExtendParts(long day, List<long> starts, CancellationToken cancel)
    {
        var commits = archive.Store.Read(
            reader => reader.Query(
                $"SELECT revision, count(*) FROM {kind.Table} WHERE local_day = $1 AND revision >= $2 GROUP BY 1 ORDER BY 1",
                row => (Revision: row.Whole(0), Rows: row.Whole(1)),
                day, starts[^1]),
            cancel);
        long held = 0;
        foreach (var (revision, rows) in commits)
        {
            if (held >= partRows)
            {
                starts.Add(revision);
                held = 0;
            }

            held += rows;
        }

        return commits.Count > 0 ? commits[^1].Revision : -1;
    }

    private HashSet<string> KnownFeatures()
    {
        var reference = archive.Reference.Current;
        return (features = ReferenceEquals(features.Of, reference) ? features : (reference, HistoryTable.FeaturesOf(reference))).Names;
    }

    private sealed record Part(string Path, long Day, long Start);
}
