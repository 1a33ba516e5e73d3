using System.Text.Json;

namespace LiveInsight.Publishing;

/// <summary>
/// A file at the top of an archive that says which store fills it. Readers of tables skip names that start with an
/// underscore.
/// </summary>
/// <param name="Generation">New when the marker had been deleted.</param>
/// <param name="Version">No file was written under a later one.</param>
internal sealed record ArchiveMarker(string Installation, string Generation, long Version = 0)
{
    private const string FileName = "_liveinsight.json";

    /// <summary>Refuses another store's archive.</summary>
    public static async Task<ArchiveMarker> ClaimAsync(IFilePlace place, string installation, CancellationToken cancel)
    {
        if (await place.ReadAsync(FileName, cancel) is { } content)
        {
            var found = JsonReplies.Parse(content);
            var version = found.Find("version") is { ValueKind: JsonValueKind.Number } number ? number.GetInt64() : 0;
            return found.Find("installation").ToString() == installation
                ? new ArchiveMarker(installation, found.Find("generation").ToString(), version)
                : throw new RefusalException(
                    $"{place.Address} was written from another store, and is left as it is. "
                    + $"Choose another place, or delete its {FileName} to write over it.");
        }

        var marker = new ArchiveMarker(installation, Guid.NewGuid().ToString("N"));
        await marker.WriteAsync(place, cancel);
        return marker;
    }

    /// <inheritdoc cref="ITarget.MarkAsync"/>
    public static async Task<bool> MarkAsync(
        IFilePlace place, string installation, long version, CancellationToken cancel)
    {
        var marker = await ClaimAsync(place, installation, cancel);
        if (version > marker.Version)
        {
            await (marker with { Version = version }).WriteAsync(place, cancel);
        }

        return version >= marker.Version;
    }

    /// <summary>Shows that the place can be listed, read and written, without claiming it.</summary>
    public static async Task ProbeAsync(IFilePlace place, string installation, CancellationToken cancel)
    {
        const string Probe = "_liveinsight-probe.json";
        if (await place.ReadAsync(FileName, cancel) is not null)
        {
            await ClaimAsync(place, installation, cancel);
        }

        await place.ListAsync("_probe", cancel);
        await place.WriteAsync(Probe, "{}"u8.ToArray(), cancel);
        await place.DeleteAsync(Probe, cancel);
    }

    private Task WriteAsync(IFilePlace place, CancellationToken cancel) =>
        place.WriteAsync(FileName, JsonSerializer.SerializeToUtf8Bytes(this, ResultFormats.Json), cancel);
}
