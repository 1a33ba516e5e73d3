namespace LiveInsight.Simulation.Sending;

internal sealed class KafkaDestination(IKafkaProducer producer, string? topic, MessageFormat format) : IDestination
{
    public async Task SendAsync(ColumnBatch events, CancellationToken cancel) =>
        await producer.SendEventsAsync(topic ?? ((EventSchema)events.Schema).Kind, events, format, cancel);

    public async Task SendAsync(EventSchema kind, IRecordGenerator generator, int count, CancellationToken cancel)
    {
        while (count-- > 0)
        {
            await producer.SendGeneratedAsync(topic ?? kind.Kind, generator, format, cancel);
        }
    }

    public Task FinishAsync() => producer.FlushAsync(CancellationToken.None);

    public void Dispose() => producer.Dispose();
}
