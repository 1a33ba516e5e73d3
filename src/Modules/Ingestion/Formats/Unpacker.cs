namespace LiveInsight.Ingestion;

/// <summary>Finds the tables in a file, by what it holds and not by its name. It owns all content that it opens.</summary>
internal sealed class Unpacker(Instructions instructions, HeaderFinder finder, LimitSettings limits) : IDisposable
{
    private static readonly HashSet<string> Extensions =
        Words.Set(".csv .tsv .tab .psv .txt .dat .json .jsonl .ndjson .xlsx .xlsm .xls .parquet .avro .gz .zip");

    private readonly List<Content> opened = [];

    public List<string> Warnings { get; } = [];

    /// <summary>What a folder or an archive is searched for. Hidden files, lock files and a read-me are not.</summary>
    public static bool IsDataFile(string relativePath) =>
        Extensions.Contains(Path.GetExtension(relativePath).ToLowerInvariant())
        && !relativePath.Split('/', '\\').Any(step => step is ['.', ..] or ['~', '$', ..] or "__MACOSX")
        && Letters.Key(Path.GetFileNameWithoutExtension(relativePath)) is not ("readme" or "license" or "licence");

    public List<Table> Open(Content content, bool growing)
    {
        opened.Add(content);
        return OpenText("", content, growing);
    }

    public void Dispose() => opened.ForEach(content => content.Dispose());

    private List<Table> OpenText(string name, Content content, bool growing)
    {
        var text = new TextContent(content, instructions.Encoding, growing);
        if (JsonTable.Recognises(text.Head))
        {
            return JsonTable.IsCutShort(text)
                ? throw new RefusalException("Its list of records is never closed, so the file is cut short. Export or send it again.")
                : [new JsonTable(name, text, limits)];
        }

        if (text.Head.Count(letter => letter is < '\t' or (> '\r' and < '\u001A')) > 4 + (text.Head.Length / 30))
        {
            throw new RefusalException("It is not CSV, JSON, xlsx, Parquet or Avro, nor a gzip or zip of those. Export it as one of them.");
        }

        var firstLine = text.Head.AsSpan().IndexOfAny('\r', '\n');
        if (content.Length > limits.LineLength && (firstLine < 0 || firstLine > limits.LineLength)
            && !content.Slice(0, limits.LineLength + 1).AsSpan().ContainsAny((byte)'\r', (byte)'\n'))
        {
            throw new RefusalException($"line 1: {limits.LineTooLong}");
        }

        if (growing)
        {
            content.Shorten(text.LastLineEnd());
        }

        return CsvTable.Open(name, text, finder, limits) is { } table ? [table]
            : growing ? []
            : string.IsNullOrWhiteSpace(text.Head) ? throw new RefusalException("It is empty. Check the export that wrote it.")
            : throw new UnrecognisedException("It holds no table: no commas, semicolons, tabs or pipes divide its lines. Export it as CSV, JSON or xlsx.");
    }
}
