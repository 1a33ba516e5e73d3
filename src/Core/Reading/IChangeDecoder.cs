namespace LiveInsight.Core;

internal interface IChangeDecoders
{
    /// <param name="plain">
    /// Takes the rejects, and the records that only needed their Kafka Connect schema taken off.
    /// </param>
    IChangeDecoder Create(string topic, ReadOptions options, IStreamDecoder plain);
}

/// <summary>Picks out of one partition's messages those that change a row or an order, as Debezium's do.</summary>
internal interface IChangeDecoder
{
    /// <summary>False, and quickly, for an ordinary message.</summary>
    /// <param name="movesKey">Its headers say that it deletes a row only because the row's key has changed.</param>
    bool TryAdd(in MessagePart key, in MessagePart value, bool movesKey, MessagePlace place);

    /// <summary>What was added since the last call; null for nothing.</summary>
    IDeferredRecords? Flush();
}

/// <summary>
/// A message's key or value: text, or a record of Debezium's that was read from Avro. With neither, it is absent.
/// </summary>
internal readonly ref struct MessagePart(ReadOnlySpan<byte> text, NestedRecord? record = null)
{
    public ReadOnlySpan<byte> Text { get; } = text;

    public NestedRecord? Record { get; } = record;

    public bool IsAbsent => Text.IsEmpty && Record is null;
}
