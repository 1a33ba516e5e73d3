using System.Runtime.InteropServices;
using Confluent.Kafka;
using static LiveInsight.Kafka.Librdkafka;

namespace LiveInsight.Tests.Support;

/// <summary>
/// librdkafka's mock cluster, which speaks Kafka's protocol on loopback sockets from inside this process.
/// </summary>
internal sealed unsafe class MockBrokers : IDisposable
{
    private readonly nint client;
    private readonly nint cluster;
    private readonly int count;

    public MockBrokers(int count)
    {
        var config = ((delegate* unmanaged<nint>)Export("rd_kafka_conf_new"))();
        ((delegate* unmanaged<nint, nint, void>)Export("rd_kafka_conf_set_log_cb"))(config, 0);
        var error = stackalloc byte[512];
        client = ((delegate* unmanaged<int, nint, byte*, nint, nint>)Export("rd_kafka_new"))(0, config, error, 512);
        cluster = ((delegate* unmanaged<nint, int, nint>)Mock("cluster_new"))(client, this.count = count);
        ((delegate* unmanaged<nint, int, void>)Mock("group_initial_rebalance_delay_ms"))(cluster, 0);
        ((delegate* unmanaged<nint, int, void>)Mock("set_controller_id"))(cluster, 1);
        Address = Marshal.PtrToStringUTF8(((delegate* unmanaged<nint, nint>)Mock("cluster_bootstraps"))(cluster))!;
    }

    public string Address { get; }

    public void CreateTopic(string topic, int partitions)
    {
        fixed (byte* name = Text(topic))
        {
            Check(((delegate* unmanaged<nint, byte*, int, int, int>)Mock("topic_create"))(
                cluster, name, partitions, count));
        }
    }

    public void DeleteTopic(string topic)
    {
        fixed (byte* name = Text(topic))
        {
            Check(((delegate* unmanaged<nint, byte*, int>)Mock("topic_delete"))(cluster, name));
        }
    }

    /// <summary>Drops every connection, and refuses new ones until <see cref="Up"/>.</summary>
    public void Down() => EachBroker("broker_set_down");

    public void Up() => EachBroker("broker_set_up");

    /// <summary>Delays every reply.</summary>
    public void Slow(TimeSpan delay) =>
        Check(((delegate* unmanaged<nint, int, int, int>)Mock("broker_set_rtt"))(
            cluster, -1, (int)delay.TotalMilliseconds));

    /// <summary>Deletes the messages before an offset, as retention does.</summary>
    public void DeleteBefore(string topic, int partition, long offset)
    {
        fixed (byte* name = Text(topic))
        {
            Check(((delegate* unmanaged<nint, byte*, int, long, int>)Mock("partition_delete_records"))(
                cluster, name, partition, offset));
        }
    }

    /// <summary>Makes a topic's metadata carry an error, until it is set to none.</summary>
    public void Refuse(string topic, ErrorCode error)
    {
        fixed (byte* name = Text(topic))
        {
            ((delegate* unmanaged<nint, byte*, ErrorCode, void>)Mock("topic_set_error"))(cluster, name, error);
        }
    }

    /// <summary>
    /// Answers the next requests of one kind with these errors. <see cref="ErrorCode.Local_Transport"/> drops the
    /// connection.
    /// </summary>
    public void Fail(KafkaRequest request, params ErrorCode[] errors)
    {
        fixed (ErrorCode* codes = errors)
        {
            ((delegate* unmanaged<nint, short, nint, ErrorCode*, void>)Mock("push_request_errors_array"))(
                cluster, (short)request,
                errors.Length, codes);
        }
    }

    public void StopFailing(KafkaRequest request) =>
        ((delegate* unmanaged<nint, short, void>)Mock("clear_request_errors"))(cluster, (short)request);

    /// <summary>Makes the first broker send its clients to another port of this machine.</summary>
    public void Advertise(int port)
    {
        fixed (byte* host = Text("127.0.0.1"))
        {
            ((delegate* unmanaged<nint, int, byte*, int, void>)Mock("broker_set_host_port"))(cluster, 1, host, port);
        }
    }

    public void Dispose()
    {
        ((delegate* unmanaged<nint, void>)Mock("cluster_destroy"))(cluster);
        ((delegate* unmanaged<nint, void>)Export("rd_kafka_destroy"))(client);
    }

    private static nint Mock(string name) => Export("rd_kafka_mock_" + name);

    private static byte[] Text(string text) => System.Text.Encoding.UTF8.GetBytes(text + '\0');

    private static void Check(int error) => Assert.Equal(ErrorCode.NoError, (ErrorCode)error);

    private void EachBroker(string function)
    {
        for (var broker = 1; broker <= count; broker++)
        {
            Check(((delegate* unmanaged<nint, int, int>)Mock(function))(cluster, broker));
        }
    }
}

/// <summary>API keys of Kafka's protocol.</summary>
internal enum KafkaRequest
{
    Produce = 0,
    Fetch = 1,
    Metadata = 3,
    OffsetCommit = 8,
    FindCoordinator = 10,
    SyncGroup = 14,
    ApiVersions = 18,
    CreateTopics = 19,
    DescribeConfigs = 32,
}
