using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace LiveInsight.Tests.Support;

/// <summary>
/// Stands before the mock broker and adds what it lacks, by Kafka's protocol guide: CreateTopics 4, DescribeConfigs 0,
/// a topic's authorized operations in the metadata, and rebalances that end. It takes one request at a time, as a
/// broker does.
/// </summary>
internal sealed class BrokerProxy : IDisposable
{
    private const short TopicResource = 2;

    private readonly IPEndPoint address = new(IPAddress.Loopback, Machine.FreePort());
    private readonly ConcurrentDictionary<int, int> syncedFollowers = [];
    private readonly KafkaCluster kafka;
    private CancellationTokenSource stop = null!;

    public BrokerProxy(KafkaCluster kafka)
    {
        this.kafka = kafka;
        kafka.Faults.Advertise(address.Port);
        Up();
    }

    public string Brokers => address.ToString();

    /// <summary>The mock hands out one batch a fetch, so this sets the readers' pace, and slows nothing else.</summary>
    public TimeSpan FetchDelay { get; set; }

    /// <summary>The <c>cleanup.policy</c> of the topics that have another than <c>delete</c>.</summary>
    public ConcurrentDictionary<string, string> Policies { get; } = [];

    /// <summary>What the metadata says may be done with the last topic asked about: a bit for each operation.</summary>
    public int? AuthorizedOperations { get; set; }

    /// <summary>The error that CreateTopics gives.</summary>
    public Confluent.Kafka.ErrorCode CreationError { get; set; }

    /// <summary>Drops every connection, and refuses new ones until <see cref="Up"/>.</summary>
    public void Down() => stop.Cancel();

    public void Up()
    {
        var listener = new TcpListener(address);
        listener.Start();
        stop = new CancellationTokenSource();
        stop.Token.Register(listener.Dispose);
        _ = AcceptAsync(listener, stop.Token);
    }

    public void Dispose() => Down();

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

    private static async Task<byte[]> ReceiveAsync(TcpClient from)
    {
        var size = new byte[4];
        await from.GetStream().ReadExactlyAsync(size);
        var frame = new byte[BinaryPrimitives.ReadInt32BigEndian(size)];
        await from.GetStream().ReadExactlyAsync(frame);
        return frame;
    }

    private static ValueTask SendAsync(TcpClient to, byte[] frame) =>
        to.GetStream().WriteAsync((byte[])[.. Int(frame.Length), .. frame]);

    private async Task AcceptAsync(TcpListener listener, CancellationToken cancel)
    {
        while (true)
        {
            _ = RelayAsync(await listener.AcceptTcpClientAsync(cancel), cancel);
        }
    }

    private async Task RelayAsync(TcpClient client, CancellationToken cancel)
    {
        using var downstream = client;
        using var upstream = new TcpClient { NoDelay = true };
        using var dropping = cancel.Register(() => Array.ForEach([downstream, upstream], end => end.Dispose()));
        downstream.NoDelay = true;
        await upstream.ConnectAsync(IPEndPoint.Parse(kafka.Brokers), cancel);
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

            await Task.Delay(api == KafkaRequest.Fetch ? FetchDelay : TimeSpan.Zero, cancel);
            await (api == KafkaRequest.SyncGroup ? LetLeaderSyncLastAsync(reader) : Task.CompletedTask);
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

    /// <summary>
    /// A broker gives a member its partitions whenever it asks. The mock refuses one that asks after the group's
    /// leader, and the rebalance starts again.
    /// </summary>
    private async Task LetLeaderSyncLastAsync(BinaryReader request)
    {
        var (_, generation, _, _, members) =
            (ReadText(request), ReadInt(request), ReadText(request), ReadText(request), ReadInt(request));
        if (members == 0)
        {
            syncedFollowers.AddOrUpdate(generation, 1, (_, count) => count + 1);
            return;
        }

        for (var (tries, isLast) = (0, members == 1); tries < 20 && !isLast; tries++)
        {
            isLast = syncedFollowers.GetValueOrDefault(generation) == members - 1;
            await Task.Delay(100);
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
}
