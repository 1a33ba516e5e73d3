using LiveInsight.Contracts;

namespace LiveInsight.Alerts;

internal sealed class WebhookSubscriber(Webhook webhook, TimeProvider time) : ISubscriber
{
    // A redirect would carry the message and its headers to an address that nobody configured.
    private readonly HttpClient http = new(
        new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(5) })
    {
        Timeout = TimeSpan.FromSeconds(15),
    };

    // How far an offer has got through its recipients, so that a retry does not text the first ones again.
    private (Guid Offer, int Sent) progress;

    public int MostAtOnce => 1;

    /// <summary>Posts nothing, since people would see it.</summary>
    public async Task<string> CheckAsync(CancellationToken cancel)
    {
        var (status, _) = await SendAsync(new HttpRequestMessage(HttpMethod.Head, webhook.Address), cancel);

        // Some servers answer 404 to every method that a route lacks, and list those that it has when asked.
        var isMissing = status is 404 or 410
            && !(await SendAsync(new HttpRequestMessage(HttpMethod.Options, webhook.Address), cancel)).AllowsPost;
        return isMissing || status is (>= 300 and < 400) or 502 or 503 or 504
            ? throw new SubscriberAwayException(
                FormattableString.Invariant($"{webhook} answered {status}. Check its address."))
            : FormattableString.Invariant($"{webhook} answers ({status} to HEAD). No message was sent.");
    }

    public async Task DeliverAsync(IReadOnlyList<Letter> letters, CancellationToken cancel)
    {
        var letter = letters.Single();
        if (letter.Message is not OfferTriggered offer || webhook.Template is not { IsPerRecipient: true } template)
        {
            await PostAsync(
                letter.Id.ToString(), webhook.Template?.Fill(letter, recipient: null) ?? letter.ToString(), cancel);
            return;
        }

        LetterRefusedException? refusal = null;
        for (progress = progress.Offer == letter.Id ? progress : (letter.Id, 0);
            progress.Sent < offer.Recipients.Count; progress.Sent++)
        {
            try
            {
                await PostAsync(FormattableString.Invariant($"{letter.Id}-{progress.Sent + 1}"),
                    template.Fill(letter, offer.Recipients[progress.Sent]), cancel);
            }
            catch (LetterRefusedException error)
            {
                refusal = error;
            }
        }

        if (refusal is not null)
        {
            throw refusal;
        }
    }

    public ValueTask DisposeAsync()
    {
        http.Dispose();
        return ValueTask.CompletedTask;
    }

    public async Task PostAsync(string id, string body, CancellationToken cancel)
    {
        var (status, _) = await SendAsync(webhook.Request(id, body, time.GetUtcNow()), cancel);
        var answer = FormattableString.Invariant($"{webhook} answered {status}.");
        switch (status)
        {
            case >= 200 and < 300:
                return;

            // The address, the login or the server is at fault, and not this message.
            case < 400 or 401 or 403 or 404 or 405 or 407 or 408 or 410 or 425 or 429 or 502 or 503 or 504:
                throw new SubscriberAwayException(answer);
            case < 500:
                throw new LetterRefusedException(answer);
            default:
                throw new RefusalException(answer);
        }
    }

    private async Task<(int Status, bool AllowsPost)> SendAsync(HttpRequestMessage request, CancellationToken cancel)
    {
        try
        {
            using (request)
            {
                using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancel);
                return ((int)response.StatusCode, response.Content.Headers.Allow.Contains("POST"));
            }
        }
        catch (Exception error)
            when (error is HttpRequestException or OperationCanceledException && !cancel.IsCancellationRequested)
        {
            var cause = error is HttpRequestException
                ? error.GetBaseException().Message.TrimEnd('.')
                : "it did not answer in time";
            throw new SubscriberAwayException($"{webhook} cannot be reached: {cause}.", error);
        }
    }
}
