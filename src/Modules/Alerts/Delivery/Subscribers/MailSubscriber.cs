using System.Net;
using System.Net.Security;
using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;

namespace LiveInsight.Alerts;

/// <summary>
/// Sends e-mail. Messages that are waiting together share one mail, so that a stocktake does not flood an inbox.
/// </summary>
internal sealed class MailSubscriber(
    SmtpSettings smtp, IReadOnlyList<string> recipients, GeneralSettings general) : ISubscriber
{
    private const int LongestSubject = 150;

    public int MostAtOnce => 500;

    private string Server => FormattableString.Invariant($"The mail server {smtp.Host}:{smtp.Port}");

    public Task<string> CheckAsync(CancellationToken cancel) => UseServerAsync(
        client => Task.FromResult(
            $"{Server} answers {(client.IsSecure ? "over" : "without")} "
            + $"TLS{(client.IsAuthenticated ? ", and accepts the login" : "")}."),
        cancel);

    public async Task DeliverAsync(IReadOnlyList<Letter> letters, CancellationToken cancel)
    {
        var (first, body) = (letters[0], new BodyBuilder());
        var counts = letters.CountBy(letter => letter.Label)
            .Select(label => $"{label.Value} {label.Key.ToLowerInvariant()}");
        var subject = letters.Count == 1
            ? $"{first.Label}: {first.Rule}: {first.Subject}"
            : string.Join(", ", counts)
                + $": {string.Join(", ", letters.Select(letter => letter.Rule).Distinct())}";
        body.TextBody = string.Concat(
            letters.Select(letter => $"{letter.Label} ({letter.Rule}): {OneLine(letter.Text)}\n\n"));
        body.HtmlBody = string.Concat(letters.Select(letter =>
            $"<p><strong>{letter.Label}</strong> ({WebUtility.HtmlEncode(letter.Rule)}): "
            + $"{WebUtility.HtmlEncode(OneLine(letter.Text))}</p>\n"));
        await SendAsync(
            FormattableString.Invariant($"{first.Id:N}.{letters.Count}"), $"[LiveInsight] {subject}", body, cancel);
    }

    public async Task SendAsync(string id, string subject, BodyBuilder body, CancellationToken cancel)
    {
        using var mail = Compose(id, subject, body);
        await UseServerAsync(client => client.SendAsync(mail, cancel), cancel);
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    /// <summary>A name from the data must not start a header, or a line that looks like ours.</summary>
    private static string OneLine(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) || letter is '\u2028' or '\u2029' ? ' ' : letter));

    private MimeMessage Compose(string id, string subject, BodyBuilder body)
    {
        // A mail client would decode text that looks like an encoded word.
        subject = OneLine(subject).Replace("=?", "= ?", StringComparison.Ordinal);
        if (subject.Length > LongestSubject)
        {
            subject = subject[..(LongestSubject - (char.IsLowSurrogate(subject[LongestSubject]) ? 1 : 0))] + "…";
        }

        return new MimeMessage(
            [MailboxAddress.Parse(smtp.From)],
            recipients.Select(MailboxAddress.Parse),
            subject,
            body.ToMessageBody())
        {
            MessageId = $"{id}@liveinsight",
            Headers = { { "Auto-Submitted", "auto-generated" } },
        };
    }

    private SecureSocketOptions Security()
    {
        var isLocal = smtp.Host == "localhost"
            || (IPAddress.TryParse(smtp.Host, out var address) && IPAddress.IsLoopback(address));
        var usual = smtp.Port == 465 ? SmtpSecurity.Tls : isLocal ? SmtpSecurity.None : SmtpSecurity.Starttls;
        return (smtp.Security ?? usual) switch
        {
            SmtpSecurity.Tls => SecureSocketOptions.SslOnConnect,
            SmtpSecurity.Starttls => SecureSocketOptions.StartTls,
            _ => SecureSocketOptions.None,
        };
    }

    private async Task<string> UseServerAsync(Func<SmtpClient, Task<string>> use, CancellationToken cancel)
    {
        // As for every other service here. A private authority often publishes no revocation list.
        using var client = new TolerantClient { Timeout = 30_000, CheckCertificateRevocation = false };
        var trusts = smtp.CaFile is { } file ? Authorities.Trusting(general.FullPath(file)) : null;
        string? distrust = null;
        client.ServerCertificateValidationCallback = (sender, certificate, chain, errors) =>
        {
            var isTrusted = trusts?.Invoke(sender, certificate, chain, errors) ?? errors == SslPolicyErrors.None;
            distrust = isTrusted ? null
                : errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch)
                    ? $"its certificate is not for the name {smtp.Host}"
                : $"its certificate is not trusted ({chain?.ChainStatus.FirstOrDefault().StatusInformation?.Trim()}). "
                    + "For a private authority, set alerts.smtp.ca_file";
            return isTrusted;
        };
        try
        {
            await client.ConnectAsync(smtp.Host, smtp.Port, Security(), cancel);
            if (smtp.User is not null)
            {
                await client.AuthenticateAsync(smtp.User, smtp.Password ?? "", cancel);
            }

            var result = await use(client);
            await client.DisconnectAsync(quit: true, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return result;
        }
        catch (SmtpCommandException refusal)
            when (refusal is { ErrorCode: SmtpErrorCode.MessageNotAccepted, StatusCode: >= (SmtpStatusCode)500 })
        {
            throw new LetterRefusedException($"{Server} refused the mail: {refusal.Message.TrimEnd('.')}.", refusal);
        }
        catch (Exception error) when (!cancel.IsCancellationRequested)
        {
            var cause = distrust ?? (error is SslHandshakeException
                ? $"TLS failed ({error.GetBaseException().Message.TrimEnd('.')}). Check alerts.smtp.port and security"
                : error.Message.Split('\n')[0].TrimEnd('.', '\r'));
            throw new SubscriberAwayException($"{Server} cannot be used: {cause}.", error);
        }
    }

    /// <summary>One closed mailbox must not keep the mail from the others.</summary>
    private sealed class TolerantClient : SmtpClient
    {
        protected override void OnRecipientNotAccepted(
            MimeMessage message, MailboxAddress mailbox, SmtpResponse response)
        {
            if (response.StatusCode < (SmtpStatusCode)500)
            {
                base.OnRecipientNotAccepted(message, mailbox, response);
            }
        }

        protected override void OnNoRecipientsAccepted(MimeMessage message) =>
            throw new InvalidOperationException("It accepts none of the recipients");
    }
}
