using System.Text;

namespace LiveInsight.Ingestion;

/// <summary>Maps the messages of one connection, partition or table.</summary>
internal sealed class StreamDecoder : IStreamDecoder
{
    private readonly Planner planner;
    private readonly LimitSettings limits;
    private readonly RecordMapper mapper;
    private readonly JsonRecords json;
    private readonly Flattener flat;
    private readonly OccurrenceCounter? occurrences;
    private readonly Record record = new();
    private readonly int[] rowsBefore = new int[EventSchema.All.Count];
    private readonly Dictionary<(int Cells, char Separator), Header> numbered = [];
    private Parcel parcel = new();
    private (Header Header, char Separator)? sent;

    public StreamDecoder(Planner planner, Readers readers, bool messagesStandAlone)
    {
        (this.planner, limits) = (planner, readers.Limits);
        (json, flat) = (new JsonRecords(limits), new Flattener(limits));
        mapper = new RecordMapper(PlanFor, readers.Hasher, limits);
        occurrences = messagesStandAlone ? new OccurrenceCounter() : null;
    }

    public int Count => parcel.Count;

    public void Add(ReadOnlySpan<byte> message, MessagePlace place)
    {
        message = (message.StartsWith(Encoding.UTF8.Preamble) ? message[3..] : message).Trim(" \r\n\0"u8);
        Begin();
        if (message.Length > limits.LineLength)
        {
            Reject(place, limits.LineTooLong);
        }
        else if (message is [(byte)'{', .., (byte)'}'] && !message.Contains((byte)'\n'))
        {
            record.Start(place.Position);
            json.Read(message, record);
            mapper.Map(record, parcel, place.Origin);
        }
        else if (message is [(byte)'{' or (byte)'[', ..])
        {
            AddSeveral(message.ToArray(), place);
        }
        else
        {
            AddLines(Encodings.Utf8Text.GetString(message), place);
        }

        End();
    }

    public void Add(RecordShape shape, ReadOnlySpan<object?> values, MessagePlace place)
    {
        Begin();
        record.Start(place.Position);
        flat.Flatten(shape, values, record);
        mapper.Map(record, parcel, place.Origin);
        End();
    }

    public void Add(IFlatRecords reader, ReadOnlySpan<byte> encoded, MessagePlace place)
    {
        Begin();
        record.Start(place.Position);
        flat.Read(reader, encoded, record);
        mapper.Map(record, parcel, place.Origin);
        End();
    }

    public void Reject(MessagePlace place, string reason) =>
        parcel.Rejects.Add(new Reject(parcel.DescribePosition(place.Position), reason));

    public void ForgetOrders() => mapper.ForgetOrders();

    public Parcel Flush()
    {
        var full = parcel;
        mapper.Capacity = Math.Clamp(full.Count, 16, Parcel.BulkRecords);
        parcel = new Parcel();
        return full;
    }

    private void Begin()
    {
        for (var index = 0; index < rowsBefore.Length; index++)
        {
            rowsBefore[index] = index < parcel.Batches.Count ? parcel.Batches[index].Count : 0;
        }
    }

    private void End()
    {
        occurrences?.Clear();
        for (var index = 0; index < parcel.Batches.Count && occurrences is not null; index++)
        {
            var batch = parcel.Batches[index];
            if (batch.Count == rowsBefore[index] + 1)
            {
                batch[EventColumns.Occurrence, batch.Count - 1] =
                    Math.Max(1, batch[EventColumns.Occurrence, batch.Count - 1]);
            }
            else
            {
                occurrences.Number(batch, rowsBefore[index]);
            }
        }
    }

    private Plan PlanFor(Header header, Record first)
    {
        var plan = planner.Make(
            Evidence.Of([.. Enumerable.Range(0, first.Count).Select(index => first[index])
                .Where(row => row.Header == header)]));

        // One damaged message must not decide for those after it.
        plan.IsProvisional |= plan.Refusal is not null || (header.IsMissing && plan.Layout is null);
        if (plan.Refusal is null && plan.Holds.Schema() is null)
        {
            plan.Refusal = new RefusalException("It is reference data, not an event.");
        }

        return plan;
    }

    private void AddSeveral(byte[] message, MessagePlace place)
    {
        using var framer = new JsonFramer(new MemoryStream(message), 0, growing: false, limits);
        while (framer.Next())
        {
            record.Start(place.Position);
            if (framer.Problem is { } problem)
            {
                record.Fail(problem);
            }
            else
            {
                json.Read(framer.Current, record);
            }

            mapper.Map(record, parcel, place.Origin);
        }
    }

    private void AddLines(string message, MessagePlace place)
    {
        foreach (var line in message.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries))
        {
            record.Start(place.Position);
            var row = record.AddRow();
            var separator = sent?.Separator ?? CsvLine.Separators.MaxBy(separator => line.AsSpan().Count(separator));
            var quotes = CsvLine.Split(line, separator, row, limits.Columns);
            if (row.Width == 0)
            {
                continue;
            }

            if (quotes == Quotes.Closed && planner.Finder.IsHeader(row))
            {
                var header = HeaderFinder.HeaderOf(row, favoursPoint: separator == ',');
                sent = sent?.Header.Names.SequenceEqual(header.Names) == true ? sent : (header, separator);
                continue;
            }

            row.Header = sent?.Header ?? Numbered(row.Count, separator);
            if (quotes != Quotes.Closed || row.Count < 2)
            {
                record.Fail("It is neither a JSON object nor a whole line of separated values.");
            }
            else if (row.Count < row.Header.Count || row.Width > row.Header.Count)
            {
                record.Fail(
                    $"It has {row.Count} cells, where the header has {row.Header.Count}. Check that it is whole, and "
                        + "its quotes.");
            }

            mapper.Map(record, parcel, place.Origin);
        }
    }

    private Header Numbered(int cells, char separator) =>
        numbered.TryGetValue((cells, separator), out var header)
            ? header
            : numbered[(cells, separator)] = Header.Numbered(cells, separator == ',');
}
