using System.Text.Json;

namespace LiveInsight.Publishing;

/// <summary>
/// A file at the top of an archive that says which store fills it. Readers of tables skip names that start with an underscore.
/// </summary>
internal static class ArchiveMarker
{
    private const string FileName = "_liveinsight.json";

    /// <summary>Gives the archive's generation, which is new when the marker had been deleted. Refuses another store's archive.</summary>
    public static async Task<string> ClaimAsync(IFilePlace place, string installation, CancellationToken cancel)
    {
        if (await place.ReadAsync(FileName, cancel) is { } content)
        {
            var marker = JsonReplies.Parse(content);
            return marker.Find("installation").ToString() == installation
                ? marker.Find("generation").ToString()
                : throw new RefusalException(
                    $"{place.Address} was written from another store, and is left as it is. "
                    + $"Choose another place, or delete its {FileName} to write over it.");
        }

        var generation = Guid.NewGuid().ToString("N");
        await place.WriteAsync(FileName, JsonSerializer.SerializeToUtf8Bytes(new { installation, generation }), cancel);
        return generation;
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
}
