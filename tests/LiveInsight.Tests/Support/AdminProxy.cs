using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace LiveInsight.Tests.Support;

/// <summary>
/// Stands before the mock broker and adds what it lacks, by Kafka's protocol guide: CreateTopics 4, DescribeConfigs 0,
/// and a topic's authorized operations in the metadata. It takes one request at a time, as a broker does.
/// </summary>
internal sealed class AdminProxy : IDisposable
{
    private const short TopicResource = 2;

    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource stop = new();
    private readonly KafkaCluster kafka;

    public AdminProxy(KafkaCluster kafka)
    {
        this.kafka = kafka;
        listener.Start();
        kafka.Faults.Advertise(((IPEndPoint)listener.LocalEndpoint).Port);
        _ = AcceptAsync();
    }

    public string Brokers => listener.LocalEndpoint.ToString()!;

    /// <summary>The <c>cleanup.policy</c> of the topics that have another than <c>delete</c>.</summary>
    public ConcurrentDictionary<string, string> Policies { get; } = [];

    /// <summary>What the metadata says may be done with the last topic asked about: a bit for each operation.</summary>
    public int? AuthorizedOperations { get; set; }

    /// <summary>The error that CreateTopics gives.</summary>
    public Confluent.Kafka.ErrorCode CreationError { get; set; }

    public void Dispose()
    {
        stop.Cancel();
        listener.Dispose();
    }

    private static byte[] Short(int value) => [(byte)(value >> 8), (byte)value];

    private static byte[] Int(int value) => [.. Short(value >> 16), .. Short(value)];

    private static byte[] Text(string text) => [.. Short(text.Length), .. Encoding.ASCII.GetBytes(text)];

    private static int ReadShort(BinaryReader reader) => BinaryPrimitives.ReadInt16BigEndian(reader.ReadBytes(2));

    private static int ReadInt(BinaryReader reader) => BinaryPrimitives.ReadInt32BigEndian(reader.ReadBytes(4));

    private static string ReadText(BinaryReader reader) =>
        Encoding.ASCII.GetString(reader.ReadBytes(Math.Max(0, ReadShort(reader))));

    /// <summary>Before version 3, the list of APIs follows the correlation id, the error and a count.</summary>
    private static byte[] WithAdminApis(byte[] reply) =>
    [
        .. reply[..6], .. Int(BinaryPrimitives.ReadInt32BigEndian(reply.AsSpan(6)) + 2),
        .. Short((int)KafkaRequest.CreateTopics), .. Short(4), .. Short(4), .. Short((int)KafkaRequest.DescribeConfigs),
        .. Int(0),
        .. reply[10..],
    ];

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = RelayAsync(await listener.AcceptTcpClientAsync(stop.Token));
        }
    }

    private async Task RelayAsync(TcpClient client)
    {
        using var downstream = client;
        using var upstream = new TcpClient { NoDelay = true };
        await upstream.ConnectAsync(IPEndPoint.Parse(kafka.Brokers), stop.Token);
        while (true)
        {
            var request = await ReceiveAsync(downstream);
            using var reader = new BinaryReader(new MemoryStream(request));
            var (api, version, correlation, _) =
                ((KafkaRequest)ReadShort(reader), ReadShort(reader), ReadInt(reader), ReadText(reader));
            if (api is KafkaRequest.CreateTopics or KafkaRequest.DescribeConfigs)
            {
                // One topic a request is all that the tests need.
                Assert.Equal(1, ReadInt(reader));
                var result = api == KafkaRequest.CreateTopics ? Create(reader) : Describe(reader);
                await SendAsync(downstream, [.. Int(correlation), .. Int(0), .. Int(1), .. result]);
                continue;
            }

            await SendAsync(upstream, request);
            var reply = await ReceiveAsync(upstream);
            if (api == KafkaRequest.Metadata && AuthorizedOperations is { } allowed
                && reply.AsSpan().LastIndexOf(Int(int.MinValue)) is > 0 and var at)
            {
                Int(allowed).CopyTo(reply, at);
            }

            await SendAsync(downstream, api == KafkaRequest.ApiVersions && version < 3 ? WithAdminApis(reply) : reply);
        }
    }

    private byte[] Create(BinaryReader request)
    {
        var (topic, _, _, _) = (ReadText(request), ReadInt(request), ReadShort(request), ReadInt(request));
        var configs = Enumerable.Range(0, ReadInt(request))
            .ToDictionary(_ => ReadText(request), _ => ReadText(request));
        if (CreationError == Confluent.Kafka.ErrorCode.NoError)
        {
            Policies[topic] = configs.GetValueOrDefault("cleanup.policy", "delete");
            kafka.NewTopic(topic);
        }

        return [.. Text(topic), .. Short((int)CreationError), .. Short(-1)];
    }

    private byte[] Describe(BinaryReader request)
    {
        Assert.Equal(TopicResource, request.ReadByte());
        var topic = ReadText(request);
        byte[] policy = [.. Text("cleanup.policy"), .. Text(Policies.GetValueOrDefault(topic, "delete")), 0, 0, 0];
        return [.. Short(0), .. Short(-1), (byte)TopicResource, .. Text(topic), .. Int(1), .. policy];
    }

    private async Task<byte[]> ReceiveAsync(TcpClient from)
    {
        var size = new byte[4];
        await from.GetStream().ReadExactlyAsync(size, stop.Token);
        var frame = new byte[BinaryPrimitives.ReadInt32BigEndian(size)];
        await from.GetStream().ReadExactlyAsync(frame, stop.Token);
        return frame;
    }

    private ValueTask SendAsync(TcpClient to, byte[] frame) =>
        to.GetStream().WriteAsync((byte[])[.. Int(frame.Length), .. frame], stop.Token);
}
