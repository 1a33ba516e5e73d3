using System.Globalization;
using System.IO.Compression;
using Microsoft.AspNetCore.Http;

namespace LiveInsight.Setup;

/// <summary>A zipped data folder. It leaves out the secrets of the settings, which a browser may never read.</summary>
internal sealed class BackupDownload(IStoreCopier copier, GeneralSettings general, IChangeLog log, TimeProvider time)
{
    private int isBusy;

    public async Task SendAsync(HttpContext http)
    {
        if (Interlocked.Exchange(ref isBusy, 1) == 1)
        {
            throw new RefusalException("Another backup is being downloaded. Try again when it has ended.");
        }

        // Beside the store, because the temporary folder is often in memory and too small.
        var scratch = general.Database is null
            ? Path.Combine(general.DataFolder, "download")
            : Path.Combine(Path.GetTempPath(), $"liveinsight-download-{Guid.NewGuid():N}");
        try
        {
            // A crash in mid-download leaves it behind.
            Remove(scratch);
            PrivateFolder.Create(scratch);
            var folder = Path.Combine(scratch, "liveinsight-data");
            copier.CopyToFolder(folder, http.RequestAborted, leftEmpty: [SettingsStore.SecretsTable]);
            var archive = Path.Combine(scratch, "backup.zip");
            await ZipFile.CreateFromDirectoryAsync(
                folder, archive, CompressionLevel.Fastest, includeBaseDirectory: true, http.RequestAborted);
            log.Record(Caller.Of(http), "Backup", "downloaded");
            var name = string.Create(CultureInfo.InvariantCulture, $"liveinsight-{time.GetUtcNow():yyyy-MM-dd}.zip");
            await Results.File(archive, "application/zip", name).ExecuteAsync(http);
        }
        finally
        {
            try
            {
                Remove(scratch);
            }
            finally
            {
                isBusy = 0;
            }
        }
    }

    private static void Remove(string folder)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }
}
