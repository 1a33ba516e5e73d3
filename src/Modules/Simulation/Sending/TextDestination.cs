using System.Text;

namespace LiveInsight.Simulation.Sending;

/// <summary>Standard output, or a new file.</summary>
internal sealed class TextDestination(TextWriter output, string? path = null) : LineDestination
{
    private readonly bool isCsv = Path.GetExtension(path)?.Equals(".csv", StringComparison.OrdinalIgnoreCase) == true;
    private TableSchema? header;

    public static TextDestination Create(string path) => Path.Exists(path)
        ? throw new RefusalException($"{path} exists already, and is left as it is. Give --to the name of a new file.")
        : new TextDestination(
            new StreamWriter(new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read)), path);

    public override Task SendAsync(ColumnBatch events, CancellationToken cancel)
    {
        if (!isCsv)
        {
            return base.SendAsync(events, cancel);
        }

        var columns = PlainFields.Of((EventSchema)events.Schema);
        if (header is null)
        {
            output.Write(ResultFormats.CsvLine([.. columns.Select(PlainFields.NameOf)]));
        }

        if ((header ??= events.Schema) != events.Schema)
        {
            throw new RefusalException(
                $"{path}: a CSV file holds one kind of event, and there are several. "
                + $"Write each kind to a file of its own.");
        }

        for (var row = 0; row < events.Count; row++)
        {
            output.Write(ResultFormats.CsvLine([.. columns.Select(column => PlainFields.Value(events, column, row))]));
        }

        return output.FlushAsync(CancellationToken.None);
    }

    public override void Dispose()
    {
        if (path is not null)
        {
            output.Dispose();
        }
    }

    protected override Task WriteAsync(EventSchema kind, ReadOnlyMemory<byte> lines, CancellationToken cancel)
    {
        output.Write(isCsv
            ? throw new UsageException(
                "Records from --schema are written as JSON Lines. Give --to a name that ends in .jsonl.")
            : Encoding.UTF8.GetString(lines.Span));
        return output.FlushAsync(CancellationToken.None);
    }
}
