using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace LiveInsight.Sources;

/// <summary>Takes a vendor's webhook, whose signature stands in place of a key.</summary>
internal sealed class WebhookIntake(
    SourceSettings sources, RequestBodies bodies, ChangeResolver resolver, SquareApi square, IPipeline pipeline,
    IDeliveries deliveries, StatusBoard status)
{
    // Anyone may post here, so a body is held to a size that an order can have.
    private const int LargestMb = 4;

    public static string SourceOf(string name) => $"webhook {name}";

    public async Task<PostReply> TakeAsync(HttpContext http, string name)
    {
        var settings = sources.Webhooks.GetValueOrDefault(name)
            ?? throw new NotFoundException("There is no such webhook. Name it under sources.webhooks.");
        var (component, vendor) = (SourceOf(name), settings.Vendor!.Value);
        using var body = await bodies.ReadAsync(http, LargestMb);
        if (vendor == Vendor.Woocommerce && body.Content.Span.StartsWith("webhook_id="u8))
        {
            // WooCommerce tries a new webhook with this, unsigned.
            return PostReply.Nothing([]);
        }

        try
        {
            CheckSignature(http.Request, body.Content.Span, name, settings);
            var read = OrderMessages.Read(body.Content.Span, vendor, VendorHeaders.TopicOf(http.Request));
            if (vendor == Vendor.Square && read.SquareOrderId is { } id)
            {
                read = await square.FetchAsync(settings, id, http.RequestAborted) is { } order
                    ? OrderMessages.Read(order, vendor, topic: null)
                    : new OrderMessages { Warnings = { "Square has no such order, so nothing is counted." } };
            }

            var reply = await CommitAsync(
                http, component, read.ToParcel(resolver, new ReadOptions { Set = settings.Set }), settings);
            status.Report(component, Condition.Working, string.Join(' ', reply.Warnings ?? []));
            return reply;
        }
        catch (BadHttpRequestException refusal) when (refusal.StatusCode != StatusCodes.Status429TooManyRequests)
        {
            status.Report(component, Condition.Degraded, refusal.Message);
            throw;
        }
    }

    private static void CheckSignature(
        HttpRequest request, ReadOnlySpan<byte> body, string name, WebhookSettings settings)
    {
        var isSquare = settings.Vendor == Vendor.Square;
        using var hmac = IncrementalHash.CreateHMAC(HashAlgorithmName.SHA256, Encoding.UTF8.GetBytes(settings.Secret));
        hmac.AppendData(Encoding.UTF8.GetBytes(isSquare ? settings.Url! : ""));
        hmac.AppendData(body);
        var header = VendorHeaders.SignatureOf(settings.Vendor!.Value);
        var expected = Encoding.ASCII.GetBytes(Convert.ToBase64String(hmac.GetHashAndReset()));
        if (!CryptographicOperations.FixedTimeEquals(
            expected, Encoding.UTF8.GetBytes(request.Headers[header].ToString().Trim())))
        {
            throw new BadHttpRequestException(
                $"{header} is missing or wrong, so nothing was taken. "
                + $"Check sources.webhooks.{name}.secret{(isSquare ? " and url" : "")}.",
                StatusCodes.Status401Unauthorized);
        }
    }

    private async Task<PostReply> CommitAsync(HttpContext http, string source, Parcel parcel, WebhookSettings settings)
    {
        if (parcel.Count == 0)
        {
            return PostReply.Nothing(parcel.Warnings);
        }

        deliveries.SetZone(new Delivery("http", source), settings.Timezone);
        var submission =
            new Submission(new Delivery("http", source), parcel) { IsStreamed = true, DefaultZone = settings.Timezone };
        return PostReply.Of(
            await (pipeline.TrySubmit(submission, out var commit) ? commit : throw RequestBodies.Busy(http)),
            parcel.Warnings);
    }
}

internal static class VendorHeaders
{
    private const string ShopifyTopic = "X-Shopify-Topic", WooCommerceTopic = "X-WC-Webhook-Topic";

    public static string SignatureOf(Vendor vendor) => vendor switch
    {
        Vendor.Shopify => "X-Shopify-Hmac-Sha256",
        Vendor.Woocommerce => "X-WC-Webhook-Signature",
        _ => "X-Square-HmacSha256-Signature",
    };

    public static Vendor? VendorOf(HttpRequest request) => request.Headers.ContainsKey(ShopifyTopic) ? Vendor.Shopify
        : request.Headers.ContainsKey(WooCommerceTopic) ? Vendor.Woocommerce
        : null;

    public static string? TopicOf(HttpRequest request) =>
        request.Headers[ShopifyTopic].FirstOrDefault() ?? request.Headers[WooCommerceTopic].FirstOrDefault();
}
