namespace LiveInsight.Core;

internal interface IStreamDecoders
{
    /// <summary>A decoder for one connection, partition or table. It remembers a CSV header that it was sent.</summary>
    /// <param name="messagesStandAlone">
    /// Identical lines both count only within one message, so a message sent again is a duplicate.
    /// Otherwise they are counted across the delivery, as in a file.
    /// </param>
    IStreamDecoder Create(ReadOptions options, bool messagesStandAlone);

    /// <summary>Maps the rows of an SQL table to reference data, or to stock counts for an inventory.</summary>
    IOpenFile OpenTable(string source, IReadOnlyList<string> columns, IEnumerable<object?[]> rows, ReadOptions options);
}

/// <summary>Maps messages onto events through the layouts. A bad message becomes a reject.</summary>
internal interface IStreamDecoder
{
    /// <summary>Records and rejects since the last <see cref="Flush"/>.</summary>
    int Count { get; }

    /// <summary>UTF-8 text: JSON, a Python dict or a CSV line.</summary>
    void Add(ReadOnlySpan<byte> message, MessagePlace place);

    /// <summary>A typed record from Avro or SQL. Pass the same shape object for every record of one schema.</summary>
    void Add(RecordShape shape, ReadOnlySpan<object?> values, MessagePlace place);

    /// <summary>The same for a record that is still encoded.</summary>
    /// <exception cref="InvalidDataException">It cannot be decoded, and nothing was added.</exception>
    void Add(IFlatRecords reader, ReadOnlySpan<byte> encoded, MessagePlace place);

    void Reject(MessagePlace place, string reason);

    /// <summary>
    /// An order's sums go to the first of its flat lines. After this, its next line is the first again.
    /// </summary>
    void ForgetOrders();

    Parcel Flush();
}

/// <param name="Position">The offset, line or row number.</param>
/// <param name="Origin">
/// For <see cref="EventColumns.Origin"/>: unique to the message, and the same if it is read again.
/// </param>
internal readonly record struct MessagePlace(long Position, long Origin);

/// <summary>
/// The field names of typed records. Values are null, string, bool, a number, a date or time, a
/// <see cref="NestedRecord"/>, or a list of those records.
/// </summary>
internal sealed class RecordShape(IReadOnlyList<string> names)
{
    public IReadOnlyList<string> Names { get; } = names;
}

internal sealed record NestedRecord(RecordShape Shape, object?[] Values);
