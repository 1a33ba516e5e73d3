// Prints every alert and offer that LiveInsight publishes through RabbitMQ:
//   dotnet run --project examples/subscriber -- amqp://guest:guest@localhost
using LiveInsight.Contracts;
using MassTransit;

if (args is not [var url] || !Uri.TryCreate(url, UriKind.Absolute, out var broker))
{
    Console.Error.WriteLine("usage: subscriber amqp://user:password@host:5672/vhost");
    return 2;
}

// A message may come twice, with the same id. A real subscriber keeps these ids in its own database.
var seen = new HashSet<Guid>();
Task Print(Guid messageId, string line) =>
    seen.Add(messageId) ? Console.Out.WriteLineAsync(line.ReplaceLineEndings(" ")) : Task.CompletedTask;

var bus = Bus.Factory.CreateUsingRabbitMq(rabbit =>
{
    rabbit.Host(broker);

    // The queue is durable: once it exists, messages wait in it while this program is away.
    rabbit.ReceiveEndpoint("example-subscriber", queue =>
    {
        queue.PrefetchCount = 1;
        queue.ConcurrentMessageLimit = 1;
        queue.Handler<AlertRaised>(received => Print(
            received.Message.MessageId,
            $"raised {received.Message.AlertId} {received.Message.Rule} ({received.Message.Severity}): "
            + $"{received.Message.Message}"));
        queue.Handler<AlertResolved>(received => Print(
            received.Message.MessageId,
            $"resolved {received.Message.AlertId} {received.Message.Rule}: {received.Message.Message}"));
        queue.Handler<OfferTriggered>(received =>
            Print(received.Message.MessageId, $"offer {received.Message.Campaign}: {received.Message.Text}"));
    });
});

var stop = new TaskCompletionSource();
Console.CancelKeyPress += (_, press) => press.Cancel = stop.TrySetResult();
await bus.StartAsync();
Console.Error.WriteLine("Listening. Ctrl-C stops it.");
await stop.Task;
await bus.StopAsync();
return 0;
