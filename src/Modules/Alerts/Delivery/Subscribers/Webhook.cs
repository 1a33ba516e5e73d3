using System.Buffers.Text;
using System.Globalization;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;

namespace LiveInsight.Alerts;

/// <summary>
/// A webhook's checked settings, and the requests that they make of a message. It prints only its host: the rest is
/// often the secret.
/// </summary>
internal sealed class Webhook
{
    private const string EncodedSecret = "whsec_";

    private readonly MediaTypeHeaderValue contentType;
    private readonly Dictionary<string, string> headers;
    private readonly byte[]? key;

    /// <param name="place">The subscriber's setting, for errors.</param>
    public Webhook(SubscriberSettings settings, string place)
    {
        Address = Uri.TryCreate(settings.Webhook, UriKind.Absolute, out var address)
            && address is { Scheme: "http" or "https", UserInfo: "" }
            ? address
            : throw new UsageException(
                $"{place}.webhook must be an http:// or https:// address with no login in it. "
                + "A login goes under headers.");
        contentType = MediaTypeHeaderValue.TryParse(settings.ContentType, out var parsed)
            ? parsed
            : throw new UsageException(
                $"{place}.content_type '{settings.ContentType}' is not a media type such as application/json.");
        Template = settings.Template is { } template
            ? new BodyTemplate(template, settings.ContentType, $"{place}.template")
            : null;
        key = settings.Secret switch
        {
            null => null,
            var secret when !secret.StartsWith(EncodedSecret, StringComparison.Ordinal) =>
                Encoding.UTF8.GetBytes(secret),
            var secret when Base64.IsValid(secret.AsSpan(EncodedSecret.Length)) =>
                Convert.FromBase64String(secret[EncodedSecret.Length..]),
            _ => throw new UsageException($"{place}.secret starts with {EncodedSecret}, so the rest must be Base64."),
        };

        headers = settings.Headers;
        using var probe = new HttpRequestMessage();
        if (headers.FirstOrDefault(header =>
            header.Value.Any(letter => letter is < ' ' or > '~')
                || !probe.Headers.TryAddWithoutValidation(header.Key, "")).Key
                is { } wrong)
        {
            throw new UsageException(
                $"{place}.headers: '{wrong}' cannot be sent. Use one line of ASCII, "
                + "and content_type for the body's type.");
        }
    }

    public Uri Address { get; }

    public BodyTemplate? Template { get; }

    /// <summary>Signed as the Standard Webhooks specification says, so that its libraries can check it.</summary>
    public HttpRequestMessage Request(string id, string body, DateTimeOffset now)
    {
        var content = new StringContent(body, Encoding.UTF8, contentType);
        var request = new HttpRequestMessage(HttpMethod.Post, Address) { Content = content };
        var timestamp = now.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        request.Headers.Add("webhook-id", id);
        request.Headers.Add("webhook-timestamp", timestamp);
        if (key is not null)
        {
            var signature = HMACSHA256.HashData(key, Encoding.UTF8.GetBytes($"{id}.{timestamp}.{body}"));
            request.Headers.Add("webhook-signature", $"v1,{Convert.ToBase64String(signature)}");
        }

        foreach (var (name, value) in headers)
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        return request;
    }

    public override string ToString() => $"The webhook at {Address.Authority}";
}
