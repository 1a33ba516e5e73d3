using System.Globalization;
using LiveInsight.Contracts;
using MimeKit;

namespace LiveInsight.Alerts;

/// <param name="connect">Gives the subscriber of a name; null for none.</param>
internal sealed class MessageSender(
    AlertSettings settings, Func<string, ISubscriber?> connect, GeneralSettings general, TimeProvider time)
    : IMessageSender
{
    public Task SendMailAsync(OutgoingMail mail, CancellationToken cancel)
    {
        var smtp = settings.Smtp
            ?? throw new UsageException("To send e-mail, alerts.smtp needs a host and a from address.");
        DeliveryServices.CheckAddresses("alerts.smtp.from", [smtp.From]);
        DeliveryServices.CheckAddresses("The recipients", mail.To);
        var body = new BodyBuilder { TextBody = mail.Text, HtmlBody = mail.Html };
        foreach (var (name, mediaType, bytes) in mail.Attachments)
        {
            body.Attachments.Add(name, bytes, ContentType.Parse(mediaType));
        }

        // A message id allows few characters.
        var id = KeyHash.Of(mail.Id).ToString("x", CultureInfo.InvariantCulture);
        return new MailSubscriber(smtp, mail.To, general).SendAsync(id, mail.Subject, body, cancel);
    }

    public async Task PostAsync(string url, string? secret, string id, string json, CancellationToken cancel)
    {
        var webhook = new Webhook(new SubscriberSettings { Webhook = url, Secret = secret }, "The destination");
        await using var subscriber = new WebhookSubscriber(webhook, time);
        await subscriber.PostAsync(id, json, cancel);
    }

    public async Task SendTestAsync(string subscriber, CancellationToken cancel)
    {
        await using var connected = connect(subscriber.ToLowerInvariant())
            ?? throw new UsageException(Nearest.Unknown("subscriber", subscriber, settings.Subscribers.Keys));
        var test = new AlertRaised
        {
            MessageId = Guid.NewGuid(),
            AlertId = "test",
            Rule = "test",
            Severity = AlertSeverity.Warning,
            Subject = "LiveInsight",
            Message = "This is a test of where alerts go. Nothing is wrong.",
            OpenedAt = time.GetUtcNow(),
        };
        await connected.DeliverAsync([Letter.Of(test)], cancel);
    }
}
