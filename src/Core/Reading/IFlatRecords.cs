namespace LiveInsight.Core;

/// <summary>Reads encoded records of one shape, with nothing nested, straight into cells.</summary>
internal interface IFlatRecords
{
    RecordShape Shape { get; }

    /// <exception cref="InvalidDataException">The bytes are not one such record.</exception>
    void Read(ReadOnlySpan<byte> bytes, ICellWriter cells);
}

/// <summary>
/// Takes a record's values in order. The commonest kinds have a method of their own, which allocates nothing.
/// </summary>
internal interface ICellWriter
{
    /// <exception cref="InvalidDataException">It is not UTF-8.</exception>
    void AddText(ReadOnlySpan<byte> text);

    /// <param name="scale">How many of the digits are decimals; at most 28.</param>
    void AddNumber(long digits, int scale);

    void AddInstant(DateTime utc);

    /// <summary>Any plain value that a <see cref="RecordShape"/> allows.</summary>
    void AddValue(object? value);
}
