using System.Diagnostics;
using System.Runtime.InteropServices;
using Avro;
using Avro.Generic;
using Avro.IO;
using Confluent.Kafka;
using LiveInsight.Sales;
using Microsoft.Extensions.Logging.Abstractions;
using Streamiz.Kafka.Net;
using Streamiz.Kafka.Net.Processors.Public;
using Streamiz.Kafka.Net.SerDes;
using Streamiz.Kafka.Net.State;

namespace LiveInsight.Bench;

/// <summary>
/// The built-in sales views in Streamiz, in its fastest form: each partition keeps partial sums in an in-memory store,
/// with no repartition topics, no changelog, no history and no search for duplicates. Views of the same grouping are
/// computed once.
/// </summary>
internal static class StreamizViews
{
    public static readonly IReadOnlyList<ViewDefinition> Views =
        [.. BuiltInViews.All.DistinctBy(view => (string.Join(',', view.By), view.Window))];

    public static string Describe(ViewDefinition view, List<(decimal Revenue, decimal Transactions)> rows) =>
        FormattableString.Invariant(
            $"{view.Name}: {rows.Count} {rows.Sum(row => row.Revenue):0.000} {rows.Sum(row => row.Transactions)}\n");

    /// <summary>Timed from the first message, so that joining the group does not count.</summary>
    public static async Task<(double Rate, string Totals)> RunAsync(KafkaCluster kafka, string topic, int count)
    {
        var (clock, done, read) =
            (new Stopwatch(), new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously), 0);
        var builder = new StreamBuilder();
        var lines = builder.Stream(topic, new StringSerDes(), new AvroLines());
        lines.Foreach((_, _, _) => clock.Start());
        foreach (var view in Views)
        {
            var store = Stores.KeyValueStoreBuilder(
                Stores.InMemoryKeyValueStore(view.Name), new StringSerDes(), new PackedSums())
                .WithLoggingDisabled();
            lines.Process(
                new ProcessorBuilder<string, TillLine>().Processor<Aggregator>(view).StateStore(store).Build());
        }

        lines.Foreach((_, _, _) => _ = ++read == count && done.TrySetResult());
        using var stream = new KafkaStream(builder.Build(), new StreamConfig<StringSerDes, StringSerDes>
        {
            ApplicationId = $"streamiz-{Guid.NewGuid():N}",
            BootstrapServers = kafka.Brokers,
            AutoOffsetReset = AutoOffsetReset.Earliest,
            FetchQueueBackoffMs = 10,
            Logger = NullLoggerFactory.Instance,
        });
        await stream.StartAsync();
        await done.Task.WaitAsync(TimeSpan.FromMinutes(15));
        var rate = count / clock.Elapsed.TotalSeconds;

        return (rate, string.Concat(Views.Select(view => Describe(view,
        [
            .. stream.Store(StoreQueryParameters.FromNameAndType(
                view.Name, QueryableStoreTypes.KeyValueStore<string, Sums>())).All()
                .Where(entry => entry.Value.Lines > 0)
                .GroupBy(entry => entry.Key, entry => entry.Value)
                .Select(parts => (parts.Sum(part => part.Revenue), (decimal)parts.Sum(part => part.Transactions))),
        ]))));
    }

    private sealed record TillLine(
        string Invoice, long Seconds, string Product, string Country, int Quantity, decimal Amount);

    private record struct Sums(
        decimal Revenue, decimal MaxLine, long Units, long Lines, long Transactions, long Returns);

    private sealed class Aggregator(ViewDefinition view) : IProcessor<string, TillLine>
    {
        private IKeyValueStore<string, Sums> store = null!;

        // Streamiz makes a processor for each partition, and wants to be able to do so with no arguments.
        public Aggregator()
            : this(null!)
        {
        }

        public void Init(ProcessorContext<string, TillLine> context) =>
            store = (IKeyValueStore<string, Sums>)context.GetStateStore(view.Name);

        public void Process(Record<string, TillLine> record)
        {
            var line = record.Value;
            var names =
                $"{(view.By.Contains("product") ? line.Product : "")}|{(view.By.Contains("country") ? line.Country : "")}";
            var slot = view.By.Contains("time_slot")
                ? (line.Seconds / 3600 % 24) switch { < 6 or >= 21 => 0, < 12 => 1, < 17 => 2, _ => 3 }
                : 0;
            var (key, invoice) = ($"{view.Window?.Start(line.Seconds)}|{slot}|{names}",
                $"#{line.Invoice}|{line.Seconds / 86_400}|{names}");
            var first = store.Get(invoice).Transactions == 0 ? 1 : 0;
            if (first == 1)
            {
                store.Put(invoice, new Sums { Transactions = 1 });
            }

            var sums = store.Get(key);
            store.Put(key, new Sums(
                sums.Revenue + line.Amount, Math.Max(sums.MaxLine, line.Amount), sums.Units + line.Quantity,
                sums.Lines + 1,
                sums.Transactions + first, sums.Returns + (line.Amount < 0 ? first : 0)));
        }

        public void Close()
        {
        }
    }

    private sealed class PackedSums : AbstractSerDes<Sums>
    {
        public override Sums Deserialize(byte[] data, SerializationContext context) =>
            data is null ? default : MemoryMarshal.Read<Sums>(data);

        public override byte[] Serialize(Sums data, SerializationContext context) =>
            MemoryMarshal.AsBytes(new ReadOnlySpan<Sums>(in data)).ToArray();
    }

    private sealed class AvroLines : AbstractSerDes<TillLine>
    {
        private static readonly Schema Writer = Schema.Parse(SalesTopics.Schema);

        private readonly GenericDatumReader<GenericRecord> reader = new(Writer, Writer);

        public override TillLine Deserialize(byte[] data, SerializationContext context)
        {
            var record = reader.Read(null!, new BinaryDecoder(new MemoryStream(data, 5, data.Length - 5)));
            var quantity = (int)record["quantity"];
            return new TillLine(
                (string)record["transaction"], new DateTimeOffset((DateTime)record["time"]).ToUnixTimeSeconds(),
                ((string)record["product"])
                    .Trim().ToUpperInvariant(),
                (string)record["country"], quantity, quantity * (decimal)(AvroDecimal)record["unit_price"]);
        }

        public override byte[] Serialize(TillLine data, SerializationContext context) =>
            throw new NotSupportedException("Lines are only read.");
    }
}
