namespace LiveInsight.Host;

/// <summary>
/// Only one process can open the embedded store. This takes the data folder's lock, or hands the command to the server
/// that has it.
/// </summary>
internal sealed class FolderClaim(GeneralSettings general, Terminal terminal) : IDisposable
{
    private static readonly TimeSpan Retry = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private FileStream? held;
    private ReadOnlyFolder? readOnly;

    private string LockFile => Path.Combine(general.DataFolder, "lock");

    /// <summary>The exit code when a server ran the command; null when this process now has the folder.</summary>
    public async Task<int?> TakeOrForwardAsync(StoreUse use, IReadOnlyList<string> args, CancellationToken cancel)
    {
        var folder = general.DataFolder;

        // With a lock file and nothing else, a server may be just starting.
        if (use == StoreUse.Existing && !File.Exists(LockFile))
        {
            RefuseIfEmpty();
        }

        var told = false;
        for (var waited = TimeSpan.Zero; ; waited += Retry)
        {
            if (use != StoreUse.Watching && TryLock())
            {
                if (use == StoreUse.Existing)
                {
                    RefuseIfEmpty();
                }

                return null;
            }

            using var server = await CommandSender.ConnectAsync(folder, cancel);
            if (server is not null)
            {
                return use == StoreUse.Serving
                    ? throw new RefusalException(
                        $"Another LiveInsight server has {folder} open. Stop it, "
                        + $"or give this one a folder of its own with --data.")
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

    /// <summary>Once the folder is taken, gives a copy to read in place of a read-only one; else null.</summary>
    public string? CopyIfReadOnly(CliCommand command)
    {
        if (ReadOnlyFolder.FindUnwritable(general.DataFolder) is not { } unwritable)
        {
            return null;
        }

        if (!command.OnlyReads)
        {
            throw new RefusalException(
                $"{unwritable} is read-only, and '{command.Name}' has to write. Check its owner and permissions, "
                + "and how its disk is mounted. As it is, it can be queried, exported, backed up and migrated.");
        }

        terminal.Tell($"{unwritable} is read-only, so a temporary copy is read.");
        return (readOnly = new ReadOnlyFolder(general.DataFolder)).Copy;
    }

    public void Dispose()
    {
        held?.Dispose();
        readOnly?.Dispose();
    }

    private void RefuseIfEmpty()
    {
        var folder = general.DataFolder;
        if (DataFiles.In(folder).Count == 0)
        {
            var state = Directory.Exists(folder)
                ? $"{folder} holds no LiveInsight data. If it should, check that its disk is mounted."
                : $"There is no data folder at {folder}.";
            throw new RefusalException(
                $"{state} Load something with 'liveinsight ingest FILE', or name the folder with --data.");
        }
    }

    private bool TryLock()
    {
        PrivateFolder.Create(general.DataFolder);
        try
        {
            var mode = File.Exists(LockFile) ? FileMode.Open : FileMode.OpenOrCreate;
            held = new FileStream(LockFile, mode, FileAccess.Read, FileShare.None);
            return true;
        }
        catch (IOException) when (File.Exists(LockFile))
        {
            return false;
        }
        catch (Exception error) when (ReadOnlyFolder.IsDenial(error) && !File.Exists(LockFile))
        {
            // No server has ever had this folder, as with a backup.
            return true;
        }
    }
}
