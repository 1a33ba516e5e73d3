namespace LiveInsight.Ingestion;

/// <summary>
/// Turns a nested record into rows. A nested object gives columns such as <c>customer.id</c>;
/// the record's list of lines gives a row each, which repeats the fields around it.
/// </summary>
internal sealed class Flattener(LimitSettings limits)
{
    private const int MostRemembered = 4_096;
    private const int MostRepeatedCells = 2_000_000;

    private readonly Dictionary<long, Header> headers = [];
    private readonly Dictionary<long, string> paths = [];
    private readonly Part outer = new();
    private readonly List<Part> lines = [];
    private readonly RowWriter writer = new();
    private int lineCount;
    private long outerLength;
    private string? linesPrefix;
    private Part? line;

    // Typed records nearly always come flat and in one shape, whose header need not be found again.
    private (RecordShape? Shape, Header? Header) flat;

    /// <summary>A record has one list of lines; other lists, but for its payments, are passed over.</summary>
    public bool WantsLines => linesPrefix is null;

    public void Start()
    {
        outer.Clear();
        (lineCount, outerLength, linesPrefix, line) = (0, 0, null, null);
    }

    /// <summary>The column name of a key, as the same string each time.</summary>
    public string Path(string? parent, ReadOnlySpan<char> key)
    {
        var hash = KeyHash.Of(key, parent is null ? 0 : KeyHash.Of(parent));
        if (!paths.TryGetValue(hash, out var path))
        {
            key = key[..Math.Min(key.Length, 200)];
            Remember(paths, hash, path = parent is null ? key.ToString() : $"{parent}.{key}");
        }

        return path;
    }

    /// <summary>Names the next cell, and gives the row to add it to.</summary>
    public Row Cell(string path)
    {
        var part = line ?? outer;
        part.Names.Add(path);
        part.Shape = KeyHash.Combine(part.Shape, KeyHash.Of(path));
        return part.Names.Count <= limits.Columns ? part.Cells : throw new InvalidDataException(limits.TooManyColumns);
    }

    public void StartLines(string path) => linesPrefix = Path(path, "");

    public void StartLine()
    {
        if (lineCount == lines.Count)
        {
            lines.Add(new Part());
        }

        line = lines[lineCount++];
        line.Clear();
    }

    public void EndLines() => line = null;

    public void Finish(Record record)
    {
        for (var column = 0; column < outer.Cells.Count && lineCount > 1; column++)
        {
            outerLength += outer.Cells[column].Length + 8;
        }

        if (outerLength * lineCount > MostRepeatedCells * 16L)
        {
            record.Fail($"Its {lineCount:N0} lines are too many for one record. Send them in several.");
            return;
        }

        for (var index = 0; index < Math.Max(1, lineCount); index++)
        {
            var part = lineCount > 0 ? lines[index] : null;
            var row = record.AddRow();
            row.Header = HeaderOf(part);
            row.AddAll(outer.Cells);
            if (part is not null)
            {
                row.AddAll(part.Cells);
            }
        }
    }

    public void Flatten(RecordShape shape, ReadOnlySpan<object?> values, Record record)
    {
        if (shape == flat.Shape && IsFlat(shape, values))
        {
            var row = record.AddRow();
            row.Header = flat.Header!;
            foreach (var value in values)
            {
                row.AddValue(value);
            }

            return;
        }

        try
        {
            Start();
            Walk(null, shape, values, 0);
            Finish(record);
            flat = IsFlat(shape, values) ? (shape, record[0].Header) : flat;
        }
        catch (InvalidDataException error)
        {
            record.Fail(error.Message);
        }
    }

    public void Read(IFlatRecords reader, ReadOnlySpan<byte> encoded, Record record)
    {
        if (reader.Shape != flat.Shape)
        {
            // Blank values find the header, or the reason why there is none.
            Flatten(reader.Shape, new object?[reader.Shape.Names.Count], record);
        }

        if (record.Problem is null)
        {
            record.Start(record.Position);
            writer.Row = record.AddRow();
            writer.Row.Header = flat.Header!;
            reader.Read(encoded, writer);
        }
    }

    private static bool IsFlat(RecordShape shape, ReadOnlySpan<object?> values)
    {
        foreach (var value in values)
        {
            if (value is not (null or string or ValueType))
            {
                return false;
            }
        }

        return values.Length == shape.Names.Count;
    }

    private static void Remember<T>(Dictionary<long, T> known, long hash, T value)
    {
        if (known.Count == MostRemembered)
        {
            known.Clear();
        }

        known[hash] = value;
    }

    private void Walk(string? parent, RecordShape shape, ReadOnlySpan<object?> values, int depth)
    {
        for (var index = 0; index < values.Length && index < shape.Names.Count && depth < limits.JsonDepth; index++)
        {
            var path = parent is null ? shape.Names[index] : Path(parent, shape.Names[index]);
            switch (values[index])
            {
                case NestedRecord nested:
                    Walk(path, nested.Shape, nested.Values, depth + 1);
                    break;
                case IEnumerable<object?> payments when PaymentList.IsNamed(path):
                    Cell(PaymentList.Column).Add(PaymentList.CellOf(payments.OfType<NestedRecord>()));
                    break;
                case IEnumerable<object?> list:
                    if (WantsLines && list.FirstOrDefault() is NestedRecord first
                        && Vocabulary.IsListOfLines(shape.Names[index], first.Shape.Names))
                    {
                        StartLines(path);
                        foreach (var item in list.OfType<NestedRecord>())
                        {
                            StartLine();
                            Walk(path, item.Shape, item.Values, depth + 1);
                        }

                        EndLines();
                    }

                    break;
                case var value:
                    Cell(path).AddValue(value);
                    break;
            }
        }
    }

    private Header HeaderOf(Part? part)
    {
        var shape = KeyHash.Combine(outer.Shape, part?.Shape ?? 0);
        if (!headers.TryGetValue(shape, out var header))
        {
            Remember(headers, shape,
                header = new Header([.. outer.Names, .. part?.Names ?? []], part is null ? null : linesPrefix));
        }

        return header;
    }

    private sealed class Part
    {
        public List<string> Names { get; } = [];

        public Row Cells { get; } = new();

        public long Shape { get; set; }

        public void Clear()
        {
            Names.Clear();
            Cells.Clear();
            Shape = 0;
        }
    }
}
