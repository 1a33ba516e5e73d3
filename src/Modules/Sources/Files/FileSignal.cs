using System.Threading.Channels;

namespace LiveInsight.Sources;

/// <summary>
/// Wakes the follower when the system reports a change. Network shares report none, so the follower also looks by
/// itself.
/// </summary>
internal sealed class FileSignal : IDisposable
{
    private static readonly TimeSpan WatchedPause = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan UnwatchedPause = TimeSpan.FromMilliseconds(500);

    private readonly List<FileSystemWatcher> watchers = [];
    private readonly Channel<bool> changed = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });
    private readonly IReadOnlyList<FollowedPath> paths;
    private readonly string dataFolder;

    public FileSignal(IReadOnlyList<FollowedPath> paths, string dataFolder)
    {
        (this.paths, this.dataFolder) = (paths, dataFolder);
        foreach (var folder in paths.GroupBy(path => path.IsFolder ? path.Path : Path.GetDirectoryName(path.Path)!))
        {
            try
            {
                var watcher =
                    new FileSystemWatcher(folder.Key) { IncludeSubdirectories = folder.Any(path => path.IsFolder) };
                watchers.Add(watcher);
                watcher.Changed += Notice;
                watcher.Created += Notice;
                watcher.Deleted += Notice;
                watcher.Renamed += Notice;
                watcher.EnableRaisingEvents = true;
            }
            catch (Exception error) when (error is IOException or ArgumentException or UnauthorizedAccessException)
            {
                Pause = UnwatchedPause;
            }
        }
    }

    /// <summary>How long to go without a look when nothing is reported.</summary>
    public TimeSpan Pause { get; } = WatchedPause;

    public async Task WaitAsync(TimeSpan longest, CancellationToken cancel)
    {
        using var bounded = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        bounded.CancelAfter(longest > TimeSpan.Zero ? longest : TimeSpan.Zero);
        await ((Task)changed.Reader.ReadAsync(bounded.Token).AsTask())
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancel.ThrowIfCancellationRequested();
    }

    public void Dispose() => watchers.ForEach(watcher => watcher.Dispose());

    private void Notice(object sender, FileSystemEventArgs change)
    {
        if (paths.Any(path =>
            change.FullPath.StartsWith(path.Path, StringComparison.Ordinal)
                && !path.PassesOver(change.FullPath, dataFolder)))
        {
            changed.Writer.TryWrite(true);
        }
    }
}
