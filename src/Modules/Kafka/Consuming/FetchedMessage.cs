using System.Runtime.InteropServices;
using System.Text;
using Confluent.Kafka;

namespace LiveInsight.Kafka;

/// <summary>A message, the end of a partition or an error: in librdkafka's own memory, or as a copy.</summary>
internal readonly unsafe ref struct FetchedMessage
{
    private readonly Librdkafka.Message* native;
    private readonly nint nativeHeaders;
    private readonly ConsumeResult<byte[]?, byte[]?>? copy;

    public FetchedMessage(Librdkafka.Message* message)
    {
        nint headers = 0;
        native = message;
        IsPartitionEnd = message->Error == ErrorCode.Local_PartitionEOF;
        if (message->Error == ErrorCode.NoError)
        {
            nativeHeaders = Librdkafka.Headers(message, &headers) == ErrorCode.NoError ? headers : 0;
        }
        else if (!IsPartitionEnd)
        {
            var reason = Marshal.PtrToStringUTF8(Librdkafka.ErrorText(message));
            Failure = new Error(message->Error, reason, isFatal: message->Error == ErrorCode.Local_Fatal);
        }
    }

    public FetchedMessage(ConsumeResult<byte[]?, byte[]?> result, Error? failure = null) =>
        (copy, IsPartitionEnd, Failure) = (result, result.IsPartitionEOF, failure);

    /// <summary>False when none came in time.</summary>
    public bool Exists => native is not null || copy is not null;

    public bool IsPartitionEnd { get; }

    public Error? Failure { get; }

    /// <summary>The same for messages of one partition, and much cheaper to compare than the topic's name.</summary>
    public (nint TopicHandle, string? Topic, int Partition) Source =>
        (copy is null ? native->Topic : 0, copy?.Topic, Partition);

    /// <summary>Empty for an error that is about none.</summary>
    public string Topic => copy is null && native->Topic != 0
        ? Marshal.PtrToStringUTF8(Librdkafka.TopicName(native->Topic))!
        : copy?.Topic ?? "";

    public int Partition => copy?.Partition.Value ?? native->Partition;

    public long Offset => copy?.Offset.Value ?? native->Offset;

    /// <summary>Milliseconds since 1970.</summary>
    public long Timestamp => copy?.Message.Timestamp.UnixTimestampMs ?? Librdkafka.Timestamp(native, null);

    public bool IsTombstone => copy is null ? native->Value is null : copy.Message.Value is null;

    public ReadOnlySpan<byte> Key =>
        copy is null ? new ReadOnlySpan<byte>(native->Key, (int)native->KeyLength) : copy.Message.Key;

    public ReadOnlySpan<byte> Value =>
        copy is null ? new ReadOnlySpan<byte>(native->Value, (int)native->ValueLength) : copy.Message.Value;

    /// <summary>The last header of that name; empty for none.</summary>
    public ReadOnlySpan<byte> Header(string wanted)
    {
        if (copy is not null)
        {
            return copy.Message.Headers.TryGetLastBytes(wanted, out var bytes) ? bytes : default;
        }

        ReadOnlySpan<byte> last = default;
        byte* name, value;
        nint length;
        for (var index = 0; HasHeaderAt(index, &name, &value, &length); index++)
        {
            var isWanted = Ascii.Equals(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(name), wanted);
            last = isWanted ? new(value, (int)length) : last;
        }

        return last;
    }

    /// <summary>A copy that outlives this.</summary>
    public ConsumeResult<byte[]?, byte[]?> Keep(TopicPartition partition)
    {
        if (copy is not null)
        {
            return copy;
        }

        var kept = new Message<byte[]?, byte[]?>
        {
            Key = Copy(native->Key, native->KeyLength),
            Value = Copy(native->Value, native->ValueLength),
            Headers = [],
        };
        byte* name, value;
        nint length;
        for (var index = 0; HasHeaderAt(index, &name, &value, &length); index++)
        {
            kept.Headers.Add(Marshal.PtrToStringUTF8((nint)name), Copy(value, length));
        }

        return new() { Topic = partition.Topic, Partition = partition.Partition, Offset = Offset, Message = kept };
    }

    private static byte[]? Copy(byte* bytes, nint length) =>
        bytes is null ? null : new ReadOnlySpan<byte>(bytes, (int)length).ToArray();

    private bool HasHeaderAt(int index, byte** name, byte** value, nint* length) =>
        nativeHeaders != 0 && Librdkafka.HeaderAt(nativeHeaders, index, name, value, length) == ErrorCode.NoError;
}
