using System.Diagnostics;
using System.Runtime.InteropServices;
using Confluent.Kafka;

namespace LiveInsight.Kafka;

/// <summary>The few functions of librdkafka's C interface that read a message where it lies.</summary>
internal static unsafe class Librdkafka
{
    private static readonly nint Loaded = Load();

    public static readonly delegate* unmanaged[Cdecl]<nint, int, Message*> Poll =
        (delegate* unmanaged[Cdecl]<nint, int, Message*>)Export("rd_kafka_consumer_poll");

    public static readonly delegate* unmanaged[Cdecl]<nint, nint> ConsumerQueue =
        (delegate* unmanaged[Cdecl]<nint, nint>)Export("rd_kafka_queue_get_consumer");

    public static readonly delegate* unmanaged[Cdecl]<nint, int, Message**, nint, nint> PollSeveral =
        (delegate* unmanaged[Cdecl]<nint, int, Message**, nint, nint>)Export("rd_kafka_consume_batch_queue");

    public static readonly delegate* unmanaged[Cdecl]<nint, void> DestroyQueue =
        (delegate* unmanaged[Cdecl]<nint, void>)Export("rd_kafka_queue_destroy");

    public static readonly delegate* unmanaged[Cdecl]<Message*, void> Destroy =
        (delegate* unmanaged[Cdecl]<Message*, void>)Export("rd_kafka_message_destroy");

    public static readonly delegate* unmanaged[Cdecl]<Message*, nint> ErrorText =
        (delegate* unmanaged[Cdecl]<Message*, nint>)Export("rd_kafka_message_errstr");

    public static readonly delegate* unmanaged[Cdecl]<nint, nint> TopicName =
        (delegate* unmanaged[Cdecl]<nint, nint>)Export("rd_kafka_topic_name");

    public static readonly delegate* unmanaged[Cdecl, SuppressGCTransition]<Message*, int*, long> Timestamp =
        (delegate* unmanaged[Cdecl, SuppressGCTransition]<Message*, int*, long>)Export("rd_kafka_message_timestamp");

    public static readonly delegate* unmanaged[Cdecl]<Message*, nint*, ErrorCode> Headers =
        (delegate* unmanaged[Cdecl]<Message*, nint*, ErrorCode>)Export("rd_kafka_message_headers");

    public static readonly
        delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, nint, byte**, byte**, nint*, ErrorCode> HeaderAt =
        (delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, nint, byte**, byte**, nint*, ErrorCode>)
            Export("rd_kafka_header_get_all");

    public static nint Export(string name) => NativeLibrary.GetExport(Loaded, name);

    /// <summary>
    /// On Linux, Confluent.Kafka picks one of several builds of the library; this takes the one that it has loaded.
    /// </summary>
    private static nint Load()
    {
        _ = Library.Version;
        using var process = Process.GetCurrentProcess();
        var loaded = process.Modules.Cast<ProcessModule>()
            .FirstOrDefault(module =>
                Path.GetFileNameWithoutExtension(module.FileName).EndsWith("librdkafka", StringComparison.Ordinal));
        return NativeLibrary.Load(loaded?.FileName ?? "librdkafka", typeof(Library).Assembly, null);
    }

    /// <summary><c>rd_kafka_message_t</c>.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct Message
    {
        public ErrorCode Error;
        public nint Topic;
        public int Partition;
        public byte* Value;
        public nint ValueLength;
        public byte* Key;
        public nint KeyLength;
        public long Offset;
    }
}
