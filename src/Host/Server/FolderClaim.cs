namespace LiveInsight.Host;

/// <summary>
/// Only one process can open the embedded store. This takes the data folder's lock, or hands the command to the server that has it.
/// </summary>
internal sealed class FolderClaim(GeneralSettings general, Terminal terminal) : IDisposable
{
    private static readonly TimeSpan Retry = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private FileStream? held;

    /// <summary>The exit code when a server ran the command; null when this process now has the folder.</summary>
    public async Task<int?> TakeOrForwardAsync(StoreUse use, IReadOnlyList<string> args, CancellationToken cancel)
    {
        var folder = general.DataFolder;
        if (use == StoreUse.Existing && !Directory.Exists(folder))
        {
            throw new RefusalException(
                $"There is no data folder at {folder}. Load something with 'liveinsight ingest FILE', or name the folder with --data.");
        }

        var told = false;
        for (var waited = TimeSpan.Zero; ; waited += Retry)
        {
            if (use != StoreUse.Watching && TryLock(folder))
            {
                return null;
            }

            using var server = await CommandSender.ConnectAsync(folder, cancel);
            if (server is not null)
            {
                return use == StoreUse.Serving
                    ? throw new RefusalException(
                        $"Another LiveInsight server has {folder} open. Stop it, or give this one a folder of its own with --data.")
                    : await server.RunAsync(args, terminal, cancel);
            }

            if (!told && (use == StoreUse.Watching || waited >= Patience))
            {
                terminal.Tell(use == StoreUse.Watching
                    ? $"Waiting for a server on {folder}…"
                    : $"Waiting for another command to finish with {folder}…");
                told = true;
            }

            await Task.Delay(Retry, TimeProvider.System, cancel);
        }
    }

    public void Dispose() => held?.Dispose();

    private bool TryLock(string folder)
    {
        PrivateFolder.Create(folder);
        var path = Path.Combine(folder, "lock");
        try
        {
            held = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.None);
            return true;
        }
        catch (IOException) when (File.Exists(path))
        {
            return false;
        }
    }
}
