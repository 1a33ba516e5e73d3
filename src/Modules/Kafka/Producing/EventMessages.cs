using System.Buffers.Binary;
using System.Text.Json;
using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Kafka;

/// <summary>Cuts a batch of events into messages, and writes them in the plain field names.</summary>
internal sealed class EventMessages(ColumnBatch events)
{
    // Keeps a message well under the brokers' usual megabyte.
    private const int MostLines = 1000;

    private static readonly Column[] LineFields =
        [.. SaleLine.Fields.Where(field => !field.IsOfTransaction && field.Column.IsField)
            .Select(field => field.Column)];

    private readonly bool isSales = events.Schema == SaleLine.Schema;
    private readonly bool isRecorded = events.Has(ContentKey) && events.Has(Occurrence);

    private readonly Column[] head =
        [.. ((EventSchema)events.Schema).Fields.Prepend(EventColumns.TimeZone).Except(LineFields).Where(events.Has)];

    /// <summary>
    /// The rows of each message. The lines of a transaction come together wherever they stand, if their head is the
    /// same.
    /// </summary>
    public IEnumerable<int[]> Split()
    {
        var groups = Enumerable.Range(0, events.Count).GroupBy(row => TransactionOf(row) is null ? row : HeadOf(row))
            .ToList();
        if (!events.Has(Occurrence) && groups.Exists(rows => rows.Count() > MostLines))
        {
            new OccurrenceCounter().Number(events);
        }

        return groups.SelectMany(rows => rows.Chunk(MostLines));
    }

    /// <summary>Keeps a transaction's, a device's or an item's messages in one partition, and so in order.</summary>
    public string? KeyOf(int row) => isSales ? TransactionOf(row)
        : events.Schema == Sighting.Schema ? DeviceOf(row)
        : events.Schema == DoorCount.Schema
            ? $"{events.GetName(DoorCount.Store, row)}/{events.GetName(DoorCount.Door, row)}"
        : $"{events.GetName(StockMovement.Store, row)}/"
            + (events.GetName(StockMovement.Sku, row) ?? events.GetName(StockMovement.Product, row));

    /// <summary>Lets a file's records that have no id count once, however often it is replayed.</summary>
    public string? IdempotencyKeyOf(int row) => isRecorded && TransactionOf(row) is null
        ? FormattableString.Invariant($"{events[ContentKey, row]:x16}-{events[Occurrence, row]}")
        : null;

    public void Write(Utf8JsonWriter json, int[] rows)
    {
        json.WriteStartObject();
        WriteTime(json, rows[0]);
        WriteFields(json, head, rows[0]);
        if (isSales)
        {
            WriteVersion(json, rows);
            json.WriteStartArray("lines");
            foreach (var row in rows)
            {
                json.WriteStartObject();
                WriteFields(json, LineFields, row);
                WriteOccurrence(json, row);
                json.WriteEndObject();
            }

            json.WriteEndArray();
        }
        else
        {
            WriteOccurrence(json, rows[0]);
        }

        json.WriteEndObject();
    }

    private string? TransactionOf(int row) => isSales ? events.GetText(SaleLine.Transaction, row) : null;

    private long HeadOf(int row)
    {
        var key = KeyHash.Combine(events[Time, row], events[IsWallClock, row]);
        key = KeyHash.Combine(key, isSales ? events[SaleLine.UpdatedAt, row] : 0);
        foreach (var column in head)
        {
            key = KeyHash.Combine(key, column.Kind == ColumnKind.Text
                ? NameKey.Of(column, events.GetText(column, row))
                : events[column, row]);
        }

        return key;
    }

    /// <summary>A sender's batch holds the MAC address itself, in the low 48 bits; the receiver hashes it.</summary>
    private string DeviceOf(int row)
    {
        var bytes = new byte[8];
        BinaryPrimitives.WriteInt64BigEndian(bytes, events[Sighting.Device, row]);
        return BitConverter.ToString(bytes, 2);
    }

    /// <summary>
    /// Only a dated version that fits one message is sent as whole. The parts of any other must not replace each other.
    /// </summary>
    private void WriteVersion(Utf8JsonWriter json, int[] rows)
    {
        bool Is(int row, Statement statement) =>
            row < events.Count && events[SaleLine.Statement, row] == (long)statement;

        var isWhole = events[SaleLine.UpdatedAt, rows[0]] != Column.Missing && Is(rows[0], Statement.StartsVersion)
            && rows[^1] - rows[0] == rows.Length - 1 && !Is(rows[^1] + 1, Statement.ContinuesVersion);
        if (!isWhole)
        {
            json.WriteBoolean("partial", true);
            return;
        }

        json.WriteString(SaleLine.UpdatedAt.Name, EventTime.At(events[SaleLine.UpdatedAt, rows[0]]).UtcDateTime);
        if (events[SaleLine.VoidStatus, rows[0]] != 0)
        {
            json.WriteString("status", "cancelled");
        }
    }

    private void WriteTime(Utf8JsonWriter json, int row)
    {
        if (events[Time, row] == Column.Missing)
        {
            return;
        }

        var time = EventTime.At(events[Time, row]);
        json.WriteString("time", events[IsWallClock, row] == 1 ? time.DateTime : time.UtcDateTime);
    }

    private void WriteOccurrence(Utf8JsonWriter json, int row)
    {
        if (events[Occurrence, row] > 1)
        {
            json.WriteNumber(Occurrence.Name, events[Occurrence, row]);
        }
    }

    private void WriteFields(Utf8JsonWriter json, Column[] columns, int row)
    {
        foreach (var column in columns)
        {
            if (column.Kind is ColumnKind.Name or ColumnKind.Text && events.GetName(column, row) is { } name)
            {
                json.WriteString(column.Name, name);
            }
            else if (events[column, row] == column.Unset)
            {
                continue;
            }
            else if (column == SaleLine.Type)
            {
                json.WriteString(column.Name, (SaleType)events[column, row] == SaleType.Return ? "return" : "sale");
            }
            else if (column == Sighting.Device)
            {
                json.WriteString(column.Name, DeviceOf(row));
            }
            else if (column.Kind == ColumnKind.Exact)
            {
                json.WriteNumber(column.Name, Exact.ToDecimal(events[column, row]));
            }
        }
    }
}
