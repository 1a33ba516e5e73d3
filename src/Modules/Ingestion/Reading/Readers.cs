using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Ingestion;

/// <summary>The way in for files, request bodies, streams and SQL tables.</summary>
internal sealed class Readers(
    Layouts layouts, LimitSettings limits, ReadingMemory memory, TimeProvider clock, IServiceProvider services)
    : IFileReader, IStreamDecoders
{
    private string? eventsHeader;

    public LimitSettings Limits { get; } = limits;

    /// <summary>Asked for only when there is a sighting, as it needs the store.</summary>
    public Lazy<IDeviceHasher> Hasher { get; } =
        new(services.GetRequiredService<IDeviceHasher>, LazyThreadSafetyMode.PublicationOnly);

    public IReadOnlyList<string> FilesAt(string path)
    {
        if (!Directory.Exists(path))
        {
            return File.Exists(path) ? [path] : throw new RefusalException($"{path} does not exist. Check the path.");
        }

        var search = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            AttributesToSkip = FileAttributes.System,
            MaxRecursionDepth = 32
        };
        var ownData = services.GetRequiredService<GeneralSettings>().DataFolder + Path.DirectorySeparatorChar;
        return [.. Unpacker.WithoutOwnViews([.. Directory.EnumerateFiles(path, "*", search)
            .Where(file => Unpacker.IsDataFile(Path.GetRelativePath(path, file))
                && (!file.StartsWith(ownData, StringComparison.Ordinal)
                    || path.StartsWith(ownData, StringComparison.Ordinal)))
            .Order(StringComparer.Ordinal)])];
    }

    public bool HoldsReference(string path, ReadOptions options)
    {
        try
        {
            // A pipe has no length, and can be read only once.
            if (!File.Exists(path) || new FileInfo(path).Length == 0)
            {
                return false;
            }

            // The exports in a folder share a header, which need be judged only once.
            using var content = Content.OfFile(path, Limits);
            var start = content.Slice(0, 1_024).AsSpan();
            var header = start.IndexOfAny((byte)'\r', (byte)'\n') is > 0 and var end
                && start[..end].Count((byte)',') >= 3
                ? Convert.ToBase64String(start[..end])
                : null;
            if (header is not null && header == eventsHeader)
            {
                return false;
            }

            using var file = Examine(path, options, growing: false);
            eventsHeader = file is { Refusal: null, References.Count: 0 } ? header : eventsHeader;
            return file.References.Count > 0;
        }
        catch (Exception error) when (error is RefusalException or IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    public IOpenFile Open(string path, ReadOptions options, bool growing = false) =>
        Remembered(Accepted(Examine(path, options, growing, isLoaded: true)), options);

    public IOpenFile Open(Stream content, string name, ReadOptions options) =>
        Remembered(Accepted(Examine(content, name, options, isLoaded: true)), options);

    public Parcel ReadBody(ReadOnlyMemory<byte> body, ReadOptions options, long origin)
    {
        using var file =
            Accepted(Examine("The body", () => new Content(body), new Planner(layouts, options) { IsStreamed = true },
            growing: false, origin));
        if (file.References.Count > 0 && options.Kind is null)
        {
            throw new RefusalException(
                "The body holds reference data, not events. Load it with 'liveinsight ingest --reference FILE'.");
        }

        Parcel? whole = null;
        foreach (var parcel in file.Read().Select(part => part.Parcel))
        {
            if ((whole ??= parcel) != parcel)
            {
                whole.Rejects.AddRange(parcel.Rejects);
                parcel.Batches.ToList().ForEach(batch => whole.For((EventSchema)batch.Schema).Append(batch));
            }
        }

        whole ??= new Parcel();
        whole.Warnings.AddRange(file.Warnings);
        return whole;
    }

    public IStreamDecoder Create(ReadOptions options, bool messagesStandAlone) =>
        new StreamDecoder(new Planner(layouts, options) { IsStreamed = true }, this, messagesStandAlone);

    public IOpenFile OpenTable(
        string source, IReadOnlyList<string> columns, IEnumerable<object?[]> rows, ReadOptions options)
    {
        var shape = new RecordShape(columns);
        List<NestedRecord> records = [.. rows.Select(row => new NestedRecord(shape, [.. row]))];
        var planner = new Planner(layouts, options);
        return Accepted(new OpenFile(
            source, [new TypedTable("", "SQL", () => records, records.Count, Limits)], planner, this, null));
    }

    /// <summary>Opens a file even if it is to be refused, so that what was understood of it can be shown.</summary>
    public OpenFile Examine(string path, ReadOptions options, bool growing, bool isLoaded = false) =>
        Examine(path, () => Content.OfFile(path, Limits),
            PlannerFor(options, File.GetLastWriteTimeUtc(path)), growing, 0, JoinFor(path, options, isLoaded));

    public OpenFile Examine(Stream content, string name, ReadOptions options, bool isLoaded = false) => Examine(
        name, () => Content.OfStream(content, Limits),
            PlannerFor(options, clock.GetUtcNow()), false, 0, JoinFor("", options, isLoaded));

    /// <summary>What each answer to a refused file's doubts would make of it.</summary>
    public Outcomes OutcomesOf(OpenFile file, CancellationToken cancel) =>
        new(file.Supposing, clock.GetUtcNow(), cancel);

    private Planner PlannerFor(ReadOptions options, DateTimeOffset countedAt) => new(layouts, options)
    {
        CountedAt = DateTimeOffset.FromUnixTimeSeconds(countedAt.ToUnixTimeSeconds()),
        Memory = options.UsesStore ? memory : null,
    };

    /// <summary>
    /// Only a file that is loaded leaves its orders or lines in the store, and meets those of other files.
    /// </summary>
    private OrderJoin JoinFor(string path, ReadOptions options, bool isLoaded) => new(
        layouts, options, Path.GetDirectoryName(path) ?? "", isLoaded && options.UsesStore
            ? new(services.GetRequiredService<OrderHalfStore>)
            : null);

    private OpenFile Accepted(OpenFile file)
    {
        if (file.Refusal is { } refusal)
        {
            using (file)
            {
                throw new RefusalException(
                    $"{file.Source}: {OutcomesOf(file, CancellationToken.None).Explain(refusal)}");
            }
        }

        return file;
    }

    private OpenFile Remembered(OpenFile file, ReadOptions options)
    {
        try
        {
            var plans = file.Chosen.Where(
                table => options.UsesStore && table is { IsEmpty: false, Table: not JoinedTable })
                .SelectMany(table => table.Plans.Take(1));
            plans.Where(plan => plan.Refusal is null).ToList().ForEach(plan => memory.Remember(plan, file.Source));
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private OpenFile Examine(
        string source, Func<Content> open, Planner planner, bool growing, long origin, OrderJoin? join = null)
    {
        var unpacker = new Unpacker(planner.Stated, planner.Finder,
            new Lazy<IAvroDecoders>(services.GetRequiredService<IAvroDecoders>), Limits);
        try
        {
            var content = open();
            return new OpenFile(source, unpacker.Open(content, growing), planner, this, unpacker, join)
            {
                Length = content.Length,
                Origin = origin
            };
        }
        catch (Exception error)
        {
            unpacker.Dispose();
            if (error is RefusalException or (
                IOException and not BadHttpRequestException) or UnauthorizedAccessException or InvalidDataException)
            {
                throw new RefusalException($"{source}: {error.Message}", error);
            }

            throw;
        }
    }
}
