using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Confluent.Kafka;
using Microsoft.Extensions.Logging;

namespace LiveInsight.Kafka;

/// <summary>
/// Copies rejected messages, byte for byte, to the dead-letter topic. Headers say where each came from and why it was
/// refused. A message that may name a device is pointed at and not copied: no output holds a device's address.
/// </summary>
internal sealed partial class DeadLetters(
    KafkaSettings settings, KafkaClients clients, StatusBoard status, ILogger<DeadLetters> log)
    : IDisposable
{
    private const string Component = "Kafka dead letters";

    // Under the brokers' usual megabyte.
    private const int LargestCopy = 900_000;
    private const int LongestReason = 1000;

    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource closing = new();
    private readonly SemaphoreSlim turn = new(1);
    private Outbox? outbox;

    public bool AreKept { get; } = settings.DeadLetter is not null;

    /// <summary>Tries until the brokers have them. What they will never take is sent in a form that they may.</summary>
    public async Task SendAsync(
        List<(ConsumeResult<byte[]?, byte[]?> Message, string Reason)> letters, bool areSightings)
    {
        await turn.WaitAsync(closing.Token);
        try
        {
            var copies = letters.ConvertAll(letter => Copy(letter.Message, letter.Reason, isWanted: !areSightings));
            if (await OfferAsync(copies) is null)
            {
                return;
            }

            // A compacted topic takes nothing without a key.
            copies = [.. copies.Zip(letters, (copy, letter) => Keyed(copy, letter.Message))];
            if (await OfferAsync(copies) is null)
            {
                return;
            }

            foreach (var (copy, (message, reason)) in copies.Zip(letters))
            {
                if (await OfferAsync([copy]) is not null
                    && await OfferAsync([Keyed(Copy(message, reason, isWanted: false), message)]) is { } refusal)
                {
                    log.LogWarning(
                        "No dead letter is kept of {Place}. {Refusal}", message.TopicPartitionOffset, refusal);
                }
            }
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose()
    {
        closing.Cancel();
        turn.Wait();
        outbox?.Dispose();
    }

    /// <summary>
    /// A MAC address, or a key such as <c>"device_id"</c>. Avro holds its strings as they are, so this finds addresses
    /// there too.
    /// </summary>
    [GeneratedRegex("""([0-9a-f]{2}[:-]){5}[0-9a-f]{2}|["'](client_?)?(mac|device)(_?(id|address))?["']""",
        RegexOptions.IgnoreCase)]
    private static partial Regex Device();

    private static Message<byte[]?, byte[]?> Copy(
        ConsumeResult<byte[]?, byte[]?> original, string reason, bool isWanted)
    {
        var (message, headers) = (original.Message, new Headers());
        var parts = message.Headers.Select(header => header.GetValueBytes()).Append(message.Key).Append(message.Value)
            .OfType<byte[]>().ToList();
        var isCopied = isWanted && parts.Sum(part => part.Length) <= LargestCopy
            && !parts.Exists(part => Device().IsMatch(Encoding.Latin1.GetString(part)));
        foreach (var header in message.Headers.Where(_ => isCopied))
        {
            headers.Add(header.Key, header.GetValueBytes());
        }

        headers.Add(MessageHeaders.Reason, Encoding.UTF8.GetBytes(reason[..Math.Min(reason.Length, LongestReason)]));
        headers.Add(MessageHeaders.Topic, Encoding.UTF8.GetBytes(original.Topic));
        headers.Add(
            MessageHeaders.Partition,
            Encoding.UTF8.GetBytes(original.Partition.Value.ToString(CultureInfo.InvariantCulture)));
        headers.Add(
            MessageHeaders.Offset,
            Encoding.UTF8.GetBytes(original.Offset.Value.ToString(CultureInfo.InvariantCulture)));
        return new() { Key = isCopied ? message.Key : null, Value = isCopied ? message.Value : [], Headers = headers };
    }

    private static Message<byte[]?, byte[]?> Keyed(
        Message<byte[]?, byte[]?> copy, ConsumeResult<byte[]?, byte[]?> original)
    {
        copy.Key ??= Encoding.UTF8.GetBytes(
            FormattableString.Invariant($"{original.Topic}/{original.Partition.Value}/{original.Offset.Value}"));
        return copy;
    }

    /// <summary>Outlasts an outage. Gives null once the brokers have them all, or why they never will.</summary>
    private async Task<string?> OfferAsync(List<Message<byte[]?, byte[]?>> copies)
    {
        while (true)
        {
            try
            {
                outbox ??= clients.NewOutbox();
                foreach (var copy in copies)
                {
                    await outbox.SendAsync(settings.DeadLetter!, copy, closing.Token);
                }

                await outbox.FlushAsync(closing.Token);
                status.Report(Component, Condition.Working, settings.DeadLetter!);
                return null;
            }
            catch (RefusalException failure)
            {
                Interlocked.Exchange(ref outbox, null)?.Dispose();
                if (failure is MessageRefusedException)
                {
                    return failure.Message;
                }

                status.Report(Component, Condition.Degraded, $"{failure.Message} Partitions with a reject wait.");
            }

            await Task.Delay(RetryPause, TimeProvider.System, closing.Token);
        }
    }
}
