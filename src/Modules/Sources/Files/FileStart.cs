using System.Globalization;
using Microsoft.Extensions.Hosting;

namespace LiveInsight.Sources;

/// <summary>
/// Refuses a mistyped path before the server starts, and has reference data in place before the first sale can come.
/// </summary>
internal sealed class FileStart(
    IReadOnlyList<FollowedPath> paths, IFileReader reader, IStreamDecoders decoders, IReferenceData reference,
    IStore store)
        : IHostedService
{
    public Task StartAsync(CancellationToken cancellationToken)
    {
        if (paths.FirstOrDefault(path => !Path.Exists(path.Path)) is { Path: var missing })
        {
            var folder = Path.GetDirectoryName(missing);
            var neighbours = Directory.Exists(folder)
                ? Directory.EnumerateFileSystemEntries(folder).Select(entry => Path.GetFileName(entry))
                : [];
            throw new RefusalException(
                $"{missing} does not exist.{Nearest.Hint(Path.GetFileName(missing), neighbours)} "
                + "To follow a file that comes later, name its folder.");
        }

        // Making a decoder checks the names of the layout and the fields.
        foreach (var options in paths.Select(path => path.Options).Distinct())
        {
            decoders.Create(options, messagesStandAlone: false);
        }

        foreach (var path in paths.Where(path => path.Options.IsReference))
        {
            foreach (var file in path.IsFolder ? reader.FilesAt(path.Path) : [path.Path])
            {
                path.Bounds?.Check(file);
                using var open = reader.Open(file, path.Options);
                foreach (var table in open.References)
                {
                    reference.Replace(table);
                }
            }
        }

        store.Write(writer =>
        {
            foreach (var file in paths.Where(path => !path.IsFolder && !path.Options.IsReference))
            {
                file.Since = FirstFollowed(writer, file.Path);
            }
        });
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private static DateTime FirstFollowed(IStoreWriter store, string file)
    {
        var name = $"sources.followed:{file}";
        if (store.GetState(name) is not { } since)
        {
            store.SetState(
                name, since = (FileStamp.Of(file)?.Modified ?? default).ToString("O", CultureInfo.InvariantCulture));
        }

        return DateTime.Parse(since, CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind);
    }
}
