using System.Net.Mail;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Alerts;

/// <summary>
/// Turns the settings into subscribers. MassTransit and MailKit load only when a server first runs one.
/// </summary>
internal static class DeliveryServices
{
    private const string RabbitMq = "rabbitmq";

    public static IServiceCollection AddDelivery(this IServiceCollection services, AlertSettings settings)
    {
        List<Subscription> all =
            [.. settings.Subscribers.Select(entry => Declared(services, entry.Key, entry.Value, settings.Smtp))];
        (string Name, string Topic, List<string> Rules)[] implied =
            [("kafka", "liveinsight.alerts", []), ("kafka-offers", "liveinsight.offers", [Letter.OfferRule])];
        foreach (var (name, topic, rules) in implied)
        {
            if (!settings.Subscribers.ContainsKey(name))
            {
                var subscriber = new SubscriberSettings { Topic = topic, Rules = rules };
                all.Add(Declared(services, name, subscriber, null) with { IsImplied = true });
            }
        }

        services.AddSingleton<IMessageSender>(provider => ActivatorUtilities.CreateInstance<MessageSender>(
            provider,
            settings,
            (string name) => all.Find(each => each.Route.Name == name && each.IsOn(provider))?.Connect(provider)));
        if (services.AddSettings<RabbitMqSettings>(RabbitMq).Url is { Length: > 0 } url)
        {
            var address = RabbitMqAddress.Parse(url);
            services.AddSingleton(address);
            services.AddSingleton<IOutsideService>(
                new SubscriberCheck("RabbitMQ", cancel => RabbitMqBus.CheckAsync(address, cancel)));
            all.Add(new Subscription(
                new Route(RabbitMq, new SubscriberSettings(), TakesEverything: true), _ => new RabbitMqBus(address)));
        }

        all.ForEach(subscription => services.AddWorker(provider => CourierFor(subscription, provider)));
        return services
            .AddSingleton(provider =>
                new Outbox(
                    [.. all.Where(each => each.IsOn(provider)).Select(each => each.Route)],
                    provider.GetRequiredService<TimeProvider>()))
            .AddSingleton<IOutbox>(provider => provider.GetRequiredService<Outbox>());
    }

    private static IWorker CourierFor(Subscription subscription, IServiceProvider provider)
    {
        var (name, settings, _) = subscription.Route;
        if (!subscription.IsOn(provider))
        {
            return subscription.IsImplied
                ? new Idle(name)
                : throw new UsageException($"alerts.subscribers.{name} has a topic, so kafka.brokers must be set.");
        }

        string[] rules = [.. provider.GetRequiredService<RuleBook>().Names, Letter.OfferRule];
        return settings.Rules.Except(rules, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown
            ? throw new UsageException($"alerts.subscribers.{name}.rules: {Nearest.Unknown("rule", unknown, rules)}")
            : ActivatorUtilities.CreateInstance<Courier>(provider, subscription.Route, (Func<ISubscriber>)Connect);

        ISubscriber Connect() => name == RabbitMq
            ? subscription.Connect(provider)
            : ActivatorUtilities.CreateInstance<SubscriberBus>(provider, name, subscription.Connect(provider));
    }

    private static Subscription Declared(
        IServiceCollection services, string name, SubscriberSettings settings, SmtpSettings? smtp)
    {
        var (place, route) = ($"alerts.subscribers.{name}", new Route(name.ToLowerInvariant(), settings));
        switch (settings)
        {
            case var _ when route.Name == RabbitMq:
                throw new UsageException(
                    $"{place}: that name is the bus's own. Choose another; the bus is set by rabbitmq.url.");

            case { Email.Count: 0, Webhook: not null, Topic: null }:
                var webhook = new Webhook(settings, place);
                services.AddSingleton<IOutsideService>(new SubscriberCheck($"webhook {name}", async cancel =>
                {
                    await using var subscriber = new WebhookSubscriber(webhook, TimeProvider.System);
                    return await subscriber.CheckAsync(cancel);
                }));
                return new Subscription(
                    route, provider => new WebhookSubscriber(webhook, provider.GetRequiredService<TimeProvider>()));

            case { Email.Count: > 0, Webhook: null, Topic: null }:
                var server = smtp ?? throw new UsageException(
                    $"{place} sends e-mail, so alerts.smtp needs a host and a from address.");
                CheckAddresses($"{place}.email", settings.Email);
                CheckAddresses("alerts.smtp.from", [server.From]);
                MailSubscriber Mail(IServiceProvider provider) =>
                    new(server, settings.Email, provider.GetRequiredService<GeneralSettings>());
                services.AddSingleton<IOutsideService>(provider =>
                    new SubscriberCheck($"e-mail {name}", cancel => Mail(provider).CheckAsync(cancel)));
                return new Subscription(route, Mail);

            case { Email.Count: 0, Webhook: null, Topic: { } topic }:
                services.AddSingleton(new OutgoingTopic(TopicName.Check(topic, $"{place}.topic"), IsCompacted: false));
                return new Subscription(route, provider =>
                    new TopicSubscriber(provider.GetRequiredService<IKafka>(), topic, settings.Format));

            default:
                throw new UsageException($"{place} needs exactly one of email, webhook and topic.");
        }
    }

    public static void CheckAddresses(string setting, IEnumerable<string> addresses)
    {
        if (addresses.FirstOrDefault(address => !MailAddress.TryCreate(address, out _)) is { } wrong)
        {
            throw new UsageException($"{setting}: '{wrong}' is not an e-mail address.");
        }
    }

    /// <param name="IsImplied">It comes with Kafka, and nobody declared it.</param>
    private sealed record Subscription(Route Route, Func<IServiceProvider, ISubscriber> Connect, bool IsImplied = false)
    {
        public bool IsOn(IServiceProvider provider) =>
            Route.Settings.Topic is null || provider.GetService<IKafka>() is { IsConfigured: true };
    }

    private sealed record Idle(string Name) : IWorker
    {
        public Task RunAsync(CancellationToken cancel) => Task.CompletedTask;
    }
}
