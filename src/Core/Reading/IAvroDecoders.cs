namespace LiveInsight.Core;

internal interface IAvroDecoders
{
    /// <exception cref="InvalidDataException">The text is no Avro schema.</exception>
    IAvroDecoder For(string schema);
}

internal interface IAvroDecoder
{
    /// <summary>Reads one value off the front of the bytes; a record is a <see cref="NestedRecord"/>.</summary>
    /// <exception cref="InvalidDataException">The bytes were not written by this schema.</exception>
    object? ReadNext(ReadOnlySpan<byte> bytes, out int length);
}
