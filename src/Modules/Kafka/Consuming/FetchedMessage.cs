using System.Runtime.InteropServices;
using System.Text;
using Confluent.Kafka;

namespace LiveInsight.Kafka;

/// <summary>A message, the end of a partition or an error, in librdkafka's own memory.</summary>
internal readonly unsafe ref struct FetchedMessage
{
    private readonly Librdkafka.Message* message;
    private readonly nint headers;

    public FetchedMessage(Librdkafka.Message* message)
    {
        nint found = 0;
        this.message = message;
        headers = Exists && message->Error == ErrorCode.NoError && Librdkafka.Headers(message, &found) == ErrorCode.NoError ? found : 0;
    }

    /// <summary>False when none came in time.</summary>
    public bool Exists => message is not null;

    public bool IsPartitionEnd => message->Error == ErrorCode.Local_PartitionEOF;

    public Error? Failure => message->Error is ErrorCode.NoError or ErrorCode.Local_PartitionEOF
        ? null
        : new Error(message->Error, Marshal.PtrToStringUTF8(Librdkafka.ErrorText(message)), message->Error == ErrorCode.Local_Fatal);

    /// <summary>The same for messages of one partition, and much cheaper to compare than the topic's name.</summary>
    public (nint Topic, int Partition) Source => (message->Topic, message->Partition);

    public string Topic => Marshal.PtrToStringUTF8(Librdkafka.TopicName(message->Topic))!;

    public long Offset => message->Offset;

    /// <summary>Milliseconds since 1970.</summary>
    public long Timestamp => Librdkafka.Timestamp(message, null);

    public bool IsTombstone => message->Value is null;

    public ReadOnlySpan<byte> Key => new(message->Key, (int)message->KeyLength);

    public ReadOnlySpan<byte> Value => new(message->Value, (int)message->ValueLength);

    /// <summary>The last header of that name; empty for none.</summary>
    public ReadOnlySpan<byte> Header(string wanted)
    {
        ReadOnlySpan<byte> last = default;
        byte* name, value;
        nint length;
        for (var index = 0; headers != 0 && Librdkafka.HeaderAt(headers, index, &name, &value, &length) == ErrorCode.NoError; index++)
        {
            last = Ascii.Equals(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(name), wanted) ? new(value, (int)length) : last;
        }

        return last;
    }

    /// <summary>A copy that outlives this.</summary>
    public ConsumeResult<byte[]?, byte[]?> Keep(TopicPartition partition)
    {
        var copy = new Message<byte[]?, byte[]?>
        {
            Key = Copy(message->Key, message->KeyLength),
            Value = Copy(message->Value, message->ValueLength),
            Headers = [],
        };
        byte* name, value;
        nint length;
        for (var index = 0; headers != 0 && Librdkafka.HeaderAt(headers, index, &name, &value, &length) == ErrorCode.NoError; index++)
        {
            copy.Headers.Add(Marshal.PtrToStringUTF8((nint)name), Copy(value, length));
        }

        return new() { Topic = partition.Topic, Partition = partition.Partition, Offset = Offset, Message = copy };
    }

    private static byte[]? Copy(byte* bytes, nint length) => bytes is null ? null : new ReadOnlySpan<byte>(bytes, (int)length).ToArray();
}
