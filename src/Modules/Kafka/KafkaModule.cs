using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Kafka;

public static class KafkaModule
{
    public static IServiceCollection AddKafka(this IServiceCollection services) => services;
}
