using System.Buffers;
using System.IO.Compression;
using System.IO.Hashing;

namespace LiveInsight.Ingestion;

/// <summary>
/// Finds the tables in a file, by what it holds and not by its name. It owns all content that it opens.
/// </summary>
internal sealed class Unpacker(
    Instructions instructions, HeaderFinder finder, Lazy<IAvroDecoders> avro, LimitSettings limits) : IDisposable
{
    private const int DeepestArchive = 3;
    private const int MostMembers = 10_000;

    private static readonly HashSet<string> Extensions =
        Words.Set(".csv .tsv .tab .psv .txt .dat .json .jsonl .ndjson .xlsx .xlsm .xls .parquet .avro .gz .zip");

    private static readonly SearchValues<char> Controls =
        SearchValues.Create(
            [.. Enumerable.Range(0, 0x1A).Where(code => code is < '\t' or > '\r').Select(code => (char)code)]);

    private readonly Spool spool = new(limits);
    private Content? outermost;

    public List<string> Warnings { get; } = [];

    /// <summary>What a folder or an archive is searched for. Hidden files, lock files and a read-me are not.</summary>
    public static bool IsDataFile(string relativePath) =>
        Extensions.Contains(Path.GetExtension(relativePath).ToLowerInvariant())
        && !relativePath.Split('/', '\\').Any(step => step is ['.', _, _, ..] or ['~', '$', ..] or "__MACOSX")
        && Letters.Key(Path.GetFileNameWithoutExtension(relativePath)) is not ("readme" or "license" or "licence");

    /// <summary>
    /// Of the files of LiveInsight's own export, only history is read: its views sum the same sales up again.
    /// </summary>
    public static IEnumerable<string> WithoutOwnViews(IReadOnlyList<string> paths)
    {
        const string Marker = "_liveinsight.json";
        string[] skipped = [.. paths.Where(path => Path.GetFileName(path) == Marker)
            .SelectMany(marker =>
                (string[])[marker, $"{marker[..^Marker.Length]}views/", $"{marker[..^Marker.Length]}views\\"])];
        return paths.Where(path => !skipped.Any(start => path.StartsWith(start, StringComparison.Ordinal)));
    }

    public List<Table> Open(Content content, bool growing) => Open("", outermost = content, growing, 0);

    public void Dispose()
    {
        outermost?.Dispose();
        spool.Dispose();
    }

    /// <summary>Libraries let through whatever a damaged file runs them into.</summary>
    private static List<Table> Guarded(string format, Func<List<Table>> open)
    {
        try
        {
            return open();
        }
        catch (Exception error) when (error is not (RefusalException or OperationCanceledException))
        {
            throw new RefusalException(
                $"It cannot be read as {format}, so it may be damaged, cut short or locked by a password "
                    + $"({Words.Shown(error.Message)}). "
                    + "Export it again.", error);
        }
    }

    private List<Table> Open(string name, Content content, bool growing, int depth) => content.Slice(0, 4) switch
    {
        [0x1F, 0x8B, ..] or [(byte)'P', (byte)'K', < 8, _] when depth == DeepestArchive =>
            throw new RefusalException("It is an archive within archives. Unpack it first."),
        [0x1F, 0x8B, ..] => Guarded("gzip", () => OpenGzip(name, content, depth)),
        [(byte)'P', (byte)'K', < 8, _] => Guarded("zip or xlsx", () => OpenZip(name, content, depth)),
        [0xD0, 0xCF, 0x11, 0xE0] =>
            Guarded("a workbook", () => content.Length > LimitSettings.Bytes(limits.BlockMb)
                ? throw limits.BlockTooLarge()
                : OpenWorkbook(name, content)),
        [(byte)'P', (byte)'A', (byte)'R', (byte)'1'] =>
            Guarded("Parquet", () => [Checked(name, "Parquet", () => ParquetFile.Read(content, limits))]),
        [(byte)'O', (byte)'b', (byte)'j', 1] =>
            Guarded("Avro", () => [Checked(name, "Avro", () => AvroFile.Read(content, avro.Value, limits))]),
        _ => OpenText(name, content, growing),
    };

    /// <summary>
    /// Reads it through once, so that damage near the end refuses the file before any of it is stored.
    /// </summary>
    private TypedTable Checked(string name, string format, Func<IEnumerable<NestedRecord>> read) =>
        new(name, format, read, read().LongCount(), limits);

    private List<Table> OpenGzip(string name, Content content, int depth)
    {
        using var packed = new GZipStream(content.Open(), CompressionMode.Decompress);
        var tables = Open(name, spool.Add(packed.CopyTo), growing: false, depth + 1);
        tables.ForEach(table => table.Member ??= name);
        return tables;
    }

    private List<Table> OpenZip(string name, Content content, int depth)
    {
        using var archive = new ZipArchive(content.Open());
        if (archive.Entries.Count > MostMembers
            || archive.Entries.Sum(entry => (double)entry.Length) > LimitSettings.Bytes(limits.UnpackedMb))
        {
            throw archive.Entries.Count > MostMembers
                ? new RefusalException($"It holds more than {MostMembers:N0} files. Unpack it first.")
                : limits.UnpackedTooLarge();
        }

        if (archive.Entries.Any(
            entry => entry.FullName.Replace('\\', '/').StartsWith("xl/workbook.", StringComparison.OrdinalIgnoreCase)))
        {
            return archive.Entries.Any(
                entry => !entry.FullName.Contains("worksheets", StringComparison.OrdinalIgnoreCase)
                && entry.Length > LimitSettings.Bytes(limits.BlockMb))
                ? throw limits.BlockTooLarge()
                : OpenWorkbook(name, content);
        }

        var tables = new List<Table>();
        var wanted =
            WithoutOwnViews([.. archive.Entries.Select(entry => entry.FullName).Where(IsDataFile)]).ToHashSet();
        foreach (var entry in archive.Entries.Where(entry => wanted.Contains(entry.FullName))
            .OrderBy(entry => entry.FullName, StringComparer.Ordinal))
        {
            var member = name.Length > 0 ? $"{name}/{entry.FullName}" : entry.FullName;
            try
            {
                var found = Open(member, Extract(entry), growing: false, depth + 1);
                found.ForEach(table => table.Member ??= member);
                tables.AddRange(found);
            }
            catch (UnrecognisedException passed)
            {
                Warnings.Add($"{member} was passed over. {passed.Message}");
            }
            catch (RefusalException refusal)
            {
                throw new RefusalException($"{member}: {refusal.Message}", refusal);
            }
        }

        return tables.Count > 0 ? tables
            : throw new UnrecognisedException(
                "It holds no table in CSV, JSON, xlsx, Parquet or Avro. Check the export that wrote it.");
    }

    private Content Extract(ZipArchiveEntry entry)
    {
        using var packed = entry.IsEncrypted
            ? throw new RefusalException("It is locked by a password. Unpack it first.")
            : entry.Open();
        var content = spool.Add(packed.CopyTo);
        var sum = new Crc32();
        sum.Append(content.Open());
        return sum.GetCurrentHashAsUInt32() == entry.Crc32
            ? content
            : throw new RefusalException("It does not match its checksum, so the archive is damaged. Export it again.");
    }

    private List<Table> OpenWorkbook(string name, Content content) =>
        SheetTable.OpenAll(name, content, spool, finder, limits) is { Count: > 0 } sheets
        ? sheets
        : throw new UnrecognisedException("None of its sheets holds a table. Check the export that wrote it.");

    private List<Table> OpenText(string name, Content content, bool growing)
    {
        var text = new TextContent(content, instructions.Encoding, growing);
        if (instructions.Encoding is null && !text.Encoding.WebName.StartsWith("utf", StringComparison.Ordinal))
        {
            Warnings.Add(
                $"Its text seems to be {text.Encoding.WebName}. If names look wrong, undo it and pass --set "
                    + "encoding=NAME.");
        }

        if (JsonTable.Recognises(text.Head))
        {
            return JsonTable.IsCutShort(text)
                ? throw new RefusalException(
                    "Its list of records is never closed, so the file is cut short. Export or send it again.")
                : [new JsonTable(name, text, limits)];
        }

        if (text.Head.AsSpan().CountAny(Controls) > 4 + (text.Head.Length / 30)
            || text.Head.AsSpan().TrimStart() is ['<', '?' or '!' or 'h' or 't', ..])
        {
            throw new RefusalException(
                "It is not CSV, JSON, xlsx, Parquet or Avro, nor a gzip or zip of those. Export it as one of them.");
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
            : throw new UnrecognisedException(string.IsNullOrWhiteSpace(text.Head)
                ? "It is empty. Check the export that wrote it."
                : "It holds no table: no commas, semicolons, tabs or pipes divide its lines. Export it as CSV, JSON "
                    + "or xlsx.");
    }
}
