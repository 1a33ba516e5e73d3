using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Kafka;

public static class KafkaModule
{
    public static IServiceCollection AddKafka(this IServiceCollection services)
    {
        var settings = services.AddSettings<KafkaSettings>("kafka");
        settings.Check();
        services.AddSingleton<IAvroDecoders, AvroDecoders>();
        services.AddSingleton<KafkaClients>()
            .AddSingleton<IKafka>(provider => provider.GetRequiredService<KafkaClients>());
        if (settings.Brokers is not null)
        {
            services.AddSingleton<IOutsideService, BrokerService>();
        }

        if (settings.SchemaRegistry is not null)
        {
            services.AddSingleton<IOutsideService, RegistryService>();
        }

        if (settings.Topics.Count > 0)
        {
            services.AddSingleton<WriterSchemas>().AddSingleton<DeadLetters>().AddSingleton<Fetchers>()
                .AddSingleton<PartitionReaders>().AddWorker<KafkaSource>();
        }

        return services;
    }
}
