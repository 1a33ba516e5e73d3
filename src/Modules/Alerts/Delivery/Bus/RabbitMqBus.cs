using System.Net.Security;
using MassTransit;
using RabbitMQ.Client;

namespace LiveInsight.Alerts;

/// <summary>
/// Publishes on RabbitMQ, for consumers in other programs. A message is delivered when the broker has confirmed it.
/// </summary>
internal sealed class RabbitMqBus(RabbitMqAddress address) : ISubscriber
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private IBusControl? bus;

    public int MostAtOnce => 50;

    public static async Task<string> CheckAsync(RabbitMqAddress address, CancellationToken cancel)
    {
        var factory = new ConnectionFactory
        {
            HostName = address.Host,
            Port = address.Port,
            VirtualHost = address.VirtualHost,
            UserName = address.User,
            Password = address.Password,
            Ssl = new SslOption(address.Host, enabled: address.UsesTls),
            RequestedConnectionTimeout = Patience,
            AutomaticRecoveryEnabled = false,
        };
        try
        {
            await using var connection = await factory.CreateConnectionAsync(cancel);
            await connection.CloseAsync(cancel);
            return $"{address} accepts {address.User} on the virtual host {address.VirtualHost}.";
        }
        catch (Exception error) when (!cancel.IsCancellationRequested)
        {
            throw new SubscriberAwayException(
                $"{address} cannot be used: {error.GetBaseException().Message.TrimEnd('.')}.", error);
        }
    }

    public static IBusControl Create(
        RabbitMqAddress address, Action<IRabbitMqBusFactoryConfigurator>? addEndpoints = null) =>
        Bus.Factory.CreateUsingRabbitMq(rabbit =>
        {
            rabbit.Host(address.Host, address.Port, address.VirtualHost, host =>
            {
                host.Username(address.User);
                host.Password(address.Password);
                host.PublisherConfirmation = true;
                if (address.UsesTls)
                {
                    // MassTransit's own default accepts certificates that nobody vouches for.
                    host.UseSsl(tls =>
                        (tls.ServerName, tls.CertificateValidationCallback) =
                            (address.Host, (_, _, _, errors) => errors == SslPolicyErrors.None));
                }
            });
            addEndpoints?.Invoke(rabbit);
        });

    public async Task DeliverAsync(IReadOnlyList<Letter> letters, CancellationToken cancel)
    {
        if (bus is null)
        {
            // MassTransit would keep trying in silence; this names the cause.
            await CheckAsync(address, cancel);
        }

        try
        {
            bus ??= await StartAsync(cancel);
            foreach (var letter in letters)
            {
                using var patience = Limit(cancel);

                // Under its own id, so that a repeat is known for one.
                await bus.Publish(
                    letter.Message, letter.Message.GetType(), context => context.MessageId = letter.Id, patience.Token)
                    .WaitAsync(patience.Token);
            }
        }
        catch (Exception error) when (!cancel.IsCancellationRequested)
        {
            await DisposeAsync();
            var cause = error is OperationCanceledException
                ? "it did not confirm a message in time"
                : error.GetBaseException().Message.TrimEnd('.');
            throw new SubscriberAwayException($"{address} cannot be used: {cause}.", error);
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref bus, null) is { } stopping)
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(3));
            await stopping.StopAsync(patience.Token).WaitAsync(patience.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static CancellationTokenSource Limit(CancellationToken cancel)
    {
        var limited = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limited.CancelAfter(Patience);
        return limited;
    }

    private async Task<IBusControl> StartAsync(CancellationToken cancel)
    {
        var created = Create(address);
        using var patience = Limit(cancel);
        await created.StartAsync(patience.Token);
        return created;
    }
}
