using System.Globalization;

namespace LiveInsight.Ingestion;

/// <summary>A file whose reading is decided.</summary>
internal sealed class OpenFile : IOpenFile
{
    private readonly LimitSettings limits;
    private readonly IDisposable? owned;
    private readonly bool isStreamed;
    private readonly List<string> warnings;
    private readonly List<ReferenceTable> references = [];

    /// <param name="source">Names the file in messages, and identifies its reference data.</param>
    public OpenFile(string source, IEnumerable<Table> tables, Planner planner, Readers readers, Unpacker? unpacker,
        OrderJoin? join = null)
    {
        (Source, Hasher, limits, owned) = (source, readers.Hasher, readers.Limits, unpacker);
        isStreamed = planner.IsStreamed;
        List<Table> found = TableChoice.Named([.. tables], planner.Stated.Sheet);
        Supposing = answer =>
            new OpenFile(source, found, planner.Supposing(answer), readers, null) { Hasher = UnstoredDevices.Hasher };
        warnings = [.. unpacker?.Warnings ?? []];
        Tables = [.. found.Select(table => TableShapes.Plan(table, planner))];
        try
        {
            var joined = join?.Apply(Tables, source, warnings) ?? Tables;
            Chosen = TableChoice.Choose(joined, planner.Stated.Sheet, warnings);
            foreach (var table in Chosen)
            {
                warnings.AddRange(
                    table.Table.Warnings.Select(told => Tables.Count > 1 ? $"{table.Table.Name}: {told}" : told));
                warnings.AddRange(table.Plans.SelectMany(plan => plan.Warnings).Distinct());
                references.AddRange(table.Plans.ToList().Where(plan => plan.Refusal is null)
                    .Select((plan, index) => ReferenceTables.Read(table, plan,
                        $"{source}{(table.Table.Name.Length > 0 ? "#" : "")}{table.Table.Name}{(index > 0 ? $"#{index}" : "")}"))
                    .OfType<ReferenceTable>());
            }
        }
        catch (RefusalException refusal)
        {
            Refusal = refusal;
        }
    }

    public string Source { get; }

    public IReadOnlyList<PlannedTable> Tables { get; }

    /// <summary>The tables that are read.</summary>
    public IReadOnlyList<PlannedTable> Chosen { get; } = [];

    public RefusalException? Refusal { get; }

    /// <summary>
    /// Plans the same tables again with an answer given, to tally them. Good while this file is open.
    /// </summary>
    public Func<Answer, OpenFile> Supposing { get; }

    /// <summary>The bytes that it is read up to.</summary>
    public long Length { get; init; }

    /// <summary>For <see cref="EventColumns.Origin"/>.</summary>
    public long Origin { get; init; }

    public Lazy<IDeviceHasher> Hasher { get; set; }

    public IReadOnlyList<ReferenceTable> References => references;

    public IReadOnlyList<string> Warnings => warnings;

    public IEnumerable<FilePart> Read(FileMark? after = null)
    {
        var start = after is null ? default : Bookmark.Parse(after.State);
        for (var index = start.Table; index < Chosen.Count; index++)
        {
            if (Chosen[index].Plans.Count == 0 || Chosen[index].Plans.Exists(plan => plan.Holds.Schema() is not null))
            {
                foreach (var part in Read(index == start.Table ? start : new Bookmark(index, default, 0)))
                {
                    yield return part;
                }
            }
        }
    }

    public void Dispose() => owned?.Dispose();

    private IEnumerable<FilePart> Read(Bookmark start)
    {
        var planned = Chosen[start.Table];
        var table = planned.Table;
        var mapper = new RecordMapper(planned.PlanFor, Hasher, limits) { IsFile = true };
        if (planned.Plans.Exists(plan => plan.HasOrderFields && plan.Header.LinesPrefix is null))
        {
            mapper.NoteOrders(table, start.Place.Lines);
        }

        var markGrain = ReportGrain.MarkerFor(planned, isStreamed);
        var unit = table.Name.Length > 0 ? $"{table.Name}, {table.Unit}" : table.Unit;

        // Exports in one archive may overlap, just as they may in a folder.
        List<string?> members = [.. Chosen.Select(each => each.Table.Member).Distinct()];
        var member = members.Count > 1 ? members.IndexOf(table.Member) + 1 : 0;
        Parcel NewParcel(long done)
        {
            mapper.Capacity =
                (int)Math.Clamp(done > table.ExpectedRows ? Parcel.BulkRecords : table.ExpectedRows - done, 1,
                start.Place == default ? Parcel.BulkRecords : 256);
            return new Parcel
            {
                Member = member,
                DescribePosition = position => string.Create(CultureInfo.InvariantCulture, $"{unit} {position}"),
            };
        }

        FilePart Finish(Parcel parcel, Bookmark next)
        {
            parcel.Batches.ToList().ForEach(markGrain);

            return new FilePart(
                parcel, new FileMark(Length, next.ToString()), (start.Table + table.Progress) / Chosen.Count);
        }

        var parcel = NewParcel(0);
        long records = 0, rows = 0;
        foreach (var record in table.Read(start.Place))
        {
            // Records before the mark are mapped all the same, to reach the state that they left.
            mapper.Map(record, parcel, Origin);
            rows += Math.Max(1, record.Count);
            if (++records == start.Records || rows >= Parcel.BulkRecords)
            {
                var part = Finish(parcel, start with { Records = records });
                (parcel, rows) = (NewParcel(records), 0);
                if (records > start.Records)
                {
                    yield return part;
                }
            }
        }

        if (start.Place == default)
        {
            string?[] found =
                [TotalRowCheck.Run(planned, mapper.TotalRows), isStreamed ? null : mapper.DescribeUnpaid()];
            warnings.AddRange([.. found.OfType<string>().Except(warnings)]);
        }

        // An empty last part still moves the mark to the end, from where appended lines are found without reading the
        // rest.
        if (records > start.Records)
        {
            yield return Finish(parcel, table.End is { } end && Chosen.Count == 1 && table.Member is null
                ? new Bookmark(start.Table, end, 0)
                : start with { Records = records });
        }
    }

    /// <summary>So many records past a place in a table.</summary>
    private readonly record struct Bookmark(int Table, TextPlace Place, long Records)
    {
        public static Bookmark Parse(string state) =>
            state.Split(' ').Select(number => long.Parse(number, CultureInfo.InvariantCulture)).ToArray() is var numbers
            ? new Bookmark((int)numbers[0], new TextPlace(numbers[1], numbers[2]), numbers[3])
            : default;

        public override string ToString() =>
            string.Create(CultureInfo.InvariantCulture, $"{Table} {Place.Offset} {Place.Lines} {Records}");
    }
}
