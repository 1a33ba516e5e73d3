using System.Text;
using LiveInsight.Contracts;

namespace LiveInsight.Alerts;

/// <summary>Writes to a Kafka topic. The messages of one alert share a key, and so keep their order.</summary>
internal sealed class TopicSubscriber(IKafka kafka, string topic, MessageFormat format) : ISubscriber
{
    private IKafkaProducer? producer;

    public int MostAtOnce => 500;

    public async Task DeliverAsync(IReadOnlyList<Letter> letters, CancellationToken cancel)
    {
        try
        {
            producer ??= kafka.CreateProducer();
            foreach (var letter in letters)
            {
                await SendAsync(producer, letter, cancel);
            }

            await producer.FlushAsync(cancel);
        }
        catch (RefusalException error)
        {
            await DisposeAsync();
            throw error is MessageRefusedException
                ? new LetterRefusedException(error.Message, error)
                : new SubscriberAwayException(error.Message, error);
        }
    }

    public ValueTask DisposeAsync()
    {
        Interlocked.Exchange(ref producer, null)?.Dispose();
        return ValueTask.CompletedTask;
    }

    private ValueTask SendAsync(IKafkaProducer sender, Letter letter, CancellationToken cancel)
    {
        var json = letter.ToJson();
        if (letter.Message is OfferTriggered offer)
        {
            return sender.SendAsync(topic, offer.Campaign, Encoding.UTF8.GetBytes(letter.ToString()), cancel);
        }

        var id = (string)json["alert_id"]!;
        if (format == MessageFormat.Avro)
        {
            (json["id"], json["state"]) = (id, letter.Message is AlertResolved ? Alert.Resolved : Alert.Open);
        }

        return sender.SendAlertAsync(
            topic, id, Encoding.UTF8.GetBytes(json.ToJsonString(ResultFormats.Json)), format, cancel);
    }
}
