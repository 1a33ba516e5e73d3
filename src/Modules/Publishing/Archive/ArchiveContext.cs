namespace LiveInsight.Publishing;

internal readonly record struct Tally(long Files, long Rows)
{
    public static Tally operator +(Tally left, Tally right) => new(left.Files + right.Files, left.Rows + right.Rows);
}

/// <summary>What the writers of one archive or export share.</summary>
internal sealed record ArchiveContext(
    IFilePlace Place, IStore Store, IReferenceData Reference, RetentionSettings Retention, TimeProvider Time,
    ISaleModel Model)
{
    /// <summary>
    /// Retention may have thinned the days before this one, so their files know more than the store and must stay.
    /// </summary>
    public long FirstKeptDay(string dataset)
    {
        long Since(TimeSpan kept) => Math.Max(0, Time.GetUtcNow().ToUnixTimeSeconds() - (long)kept.TotalSeconds);

        return (dataset, Retention) switch
        {
            ("sales", { Sales: { } kept }) => Window.Month.Start(Since(kept)) / EventTime.SecondsPerDay,
            ("stock", { Stock: { } kept }) => (Since(kept) / EventTime.SecondsPerDay) + 1,
            _ => 0,
        };
    }

    /// <summary>
    /// Puts a table in the place of the files that held its rows until now. An empty table leaves no file.
    /// </summary>
    public async Task<Tally> ReplaceAsync(
        string path, IEnumerable<string> old, FileTable table, FileFormat format, CancellationToken cancel)
    {
        foreach (var stale in old.Where(other => other != path || table.Count == 0))
        {
            await Place.DeleteAsync(stale, cancel);
        }

        if (table.Count == 0)
        {
            return default;
        }

        await Place.WriteAsync(path, await table.EncodeAsync(format, cancel), cancel);
        return new Tally(1, table.Count);
    }
}
