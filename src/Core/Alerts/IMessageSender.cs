namespace LiveInsight.Core;

/// <summary>
/// Sends one message now, by the means that alerts use. A failure is a <see cref="RefusalException"/>.
/// </summary>
internal interface IMessageSender
{
    /// <summary>Through <c>alerts.smtp</c>.</summary>
    Task SendMailAsync(OutgoingMail mail, CancellationToken cancel);

    /// <summary>Posts JSON, signed as alerts are when there is a secret.</summary>
    Task PostAsync(string url, string? secret, string id, string json, CancellationToken cancel);

    /// <summary>
    /// Sends an alert that says it is a test to one entry of <c>alerts.subscribers</c>, whatever its filters.
    /// </summary>
    Task SendTestAsync(string subscriber, CancellationToken cancel);
}

/// <param name="Id">The same when the mail is sent again.</param>
internal sealed record OutgoingMail(
    string Id, IReadOnlyList<string> To, string Subject, string Text, string? Html,
    IReadOnlyList<MailAttachment> Attachments);

internal sealed record MailAttachment(string Name, string MediaType, byte[] Bytes);
