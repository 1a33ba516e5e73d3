using Microsoft.Extensions.Logging;

namespace LiveInsight.Sources;

/// <summary>
/// Reads what is new in a file. A file that still starts with what was read goes on in its delivery. Any other starts a
/// new one, where the lines that were seen before count as duplicates: so when in doubt, reading a file again is always
/// safe.
/// </summary>
internal sealed class FileCatchUp(
    IFileReader reader,
    IReferenceData reference,
    IDeliveries deliveries,
    FileRecords records,
    Commits commits,
    TimeSpan settle,
    ILogger log)
{
    private const int MostFormerNames = 64;

    // How long a last line with no line end waits, in units of the settle time: when it does not read, and when its
    // writer is known to pause.
    private const int UnreadableLineWait = 12;
    private const int PausingWriterWait = 720;

    /// <summary>Gives the time to read it again even if it does not change; null for never.</summary>
    /// <param name="stirred">Files that this one may be, under a new name.</param>
    public async Task<DateTime?> LoadAsync(
        SeenFile file, IReadOnlyList<KnownFile> stirred, DateTime now, CancellationToken cancel)
    {
        using var content = new FileContent(file.Path);
        var sample = FileContent.Sample(file.Path, file.Stamp.Length);
        var from = records[file.Path] is { } own && content.StartsAs(own.Record)
            ? own
            : await FormerSelfAsync(file, content, stirred, cancel);
        var wasCutShort = from is { Record: { IsOpenEnded: true, Mark: { } end } } && content.LineGoesOnAt(end.Bytes);
        var pauses = wasCutShort || from?.Record.PausesMidLine == true;
        var finishedAt = FinishedAt(file, pauses);
        var growing = now < finishedAt;

        using var open = reader.Open(file.Path, file.Source.Options, growing);
        await ReplaceReferencesAsync(open, cancel);
        if (wasCutShort || from is { Record.IsInSort: true })
        {
            await UndoAsync(file, from!, wasCutShort, cancel);
            from = null;
        }

        var pass = new FilePass(file, content, sample, from, now, finishedAt, pauses);
        return await ReadAsync(open, pass, cancel);
    }

    private DateTime FinishedAt(SeenFile file, bool pauses) =>
        file.QuietSince + (settle * (pauses && file.RotatedFrom is null ? PausingWriterWait : 1));

    private async Task UndoAsync(SeenFile file, KnownFile known, bool wasCutShort, CancellationToken cancel)
    {
        var cause = wasCutShort
            ? "its last line was read while half-written"
            : "its load stopped while it was being sorted";
        log.LogWarning("{File}: {Cause}, so the file is taken out and read again.", file.Path, cause);
        await commits.DrainAsync(cancel);
        deliveries.Undo(known.Delivery.Id);
        known.IsSpent = true;
    }

    private IEnumerable<FilePart> PartsOf(IOpenFile open, FilePass pass)
    {
        if (pass.From is { } from)
        {
            return open.Read(from.Record.Mark);
        }

        foreach (var warning in open.Warnings)
        {
            log.LogWarning("{File}: {Warning}", pass.File.Path, warning);
        }

        return pass.IsGrowing ? open.Read() : commits.InOrderOfTime(open.Read());
    }

    private async Task<DateTime?> ReadAsync(IOpenFile open, FilePass pass, CancellationToken cancel)
    {
        var (file, record, load) = (pass.File, pass.FirstRecord(), pass.NewLoad());
        var delivery = pass.From?.Delivery ?? FileRecords.DeliveryOf(file.Path);
        var isWhole = !pass.IsGrowing || pass.Content.HasLineEndBefore(file.Stamp.Length);
        var mustRecord = pass.MustBeRecorded;
        var surelyFinishedAt = file.QuietSince + (settle * UnreadableLineWait);
        foreach (var (part, isLast) in WithLast(PartsOf(open, pass)))
        {
            if (pass.HashUpTo(part.Mark) is not { } hash)
            {
                return pass.Now;
            }

            if (isLast && pass.MayBeHalfWritten(part) && pass.Now < surelyFinishedAt)
            {
                return surelyFinishedAt;
            }

            isWhole &= !pass.IsGrowing || part.Mark.Bytes >= file.Stamp.Length;
            record = record with
            {
                Mark = part.Mark,
                Hash = hash,
                IsDone = isLast && isWhole,
                IsOpenEnded = pass.IsOpenEnded(part),
                IsInSort = part.IsInSort,
            };
            await SubmitAsync(record, part.Parcel, isLast);
            mustRecord = false;
        }

        if (mustRecord)
        {
            await SubmitAsync(record with { IsDone = !pass.IsGrowing }, new Parcel(), isLast: true);
        }

        return isWhole ? null : pass.FinishedAt;

        Task SubmitAsync(FileRecord reached, Parcel parcel, bool isLast)
        {
            var submission =
                records.Move(file.Path, reached with { IsUnsettled = load is not null && !isLast }, delivery, parcel);
            return commits.SubmitAsync(
                submission with { DefaultZone = file.Source.Zone, File = load, EndsFile = load is not null && isLast },
                cancel,
                receipt => Report(file, receipt));
        }
    }

    private void Report(SeenFile file, Receipt receipt)
    {
        file.Refusal = receipt.Refusal ?? file.Refusal;
        foreach (var note in receipt.Notes)
        {
            log.LogInformation("{File}: {Note}", file.Path, note);
        }
    }

    private static IEnumerable<(FilePart Part, bool IsLast)> WithLast(IEnumerable<FilePart> parts)
    {
        using var each = parts.GetEnumerator();
        for (var more = each.MoveNext(); more;)
        {
            var part = each.Current;
            more = each.MoveNext();
            yield return (part, !more);
        }
    }

    private async Task ReplaceReferencesAsync(IOpenFile open, CancellationToken cancel)
    {
        foreach (var table in open.References)
        {
            // Sales on their way were enriched without it, and only those in the store get it afterwards.
            await commits.DrainAsync(cancel);
            if (reference.Replace(table))
            {
                log.LogInformation("{File}: reference data loaded ({Rows:N0} rows).", table.Source, table.Rows.Count);
            }
        }
    }

    /// <summary>
    /// Finds what was read of this file under another name, and takes it from that name so that no second file can.
    /// </summary>
    private async Task<KnownFile?> FormerSelfAsync(
        SeenFile file, FileContent content, IReadOnlyList<KnownFile> stirred, CancellationToken cancel)
    {
        var former = stirred
            .Where(other => !other.IsSpent && other.Path != file.Path && other.Record.Reading == file.Source.Reading)
            .Where(other => other.Record.Mark!.Bytes <= file.Stamp.Length)
            .OrderBy(other => (other.Record.Stamp.Modified - file.Stamp.Modified).Duration())
            .Take(MostFormerNames)
            .OrderBy(other => other.Record.Mark!.Bytes)
            .LastOrDefault(other => content.StartsAs(other.Record) && !FileContent.Continues(other));
        if (former is null)
        {
            return null;
        }

        former.IsSpent = true;
        if (records[former.Path] == former)
        {
            await commits.SubmitAsync(
                records.Move(former.Path, former.Record with { Mark = null, IsDone = false }, former.Delivery,
                    new Parcel()), cancel);
        }

        await commits.DrainAsync(cancel);
        return former;
    }
}
