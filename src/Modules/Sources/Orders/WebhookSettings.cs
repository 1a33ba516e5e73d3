using System.ComponentModel.DataAnnotations;

namespace LiveInsight.Sources;

/// <summary>A shop's webhook, under <c>sources.webhooks</c>.</summary>
internal sealed class WebhookSettings
{
    /// <summary>By default the webhook's own name.</summary>
    public Vendor? Vendor { get; set; }

    /// <summary>What the vendor signs with.</summary>
    [Required]
    public string Secret { get; set; } = "";

    /// <summary>Square signs the address that it posts to, which a proxy hides from us.</summary>
    public string? Url { get; set; }

    /// <summary>For fetching the orders that Square's notifications name.</summary>
    public string? AccessToken { get; set; }

    public string Api { get; set; } = "https://connect.squareup.com";

    public IReadOnlyDictionary<string, string> Set { get; set; } = new Dictionary<string, string>();

    public Zone? Timezone { get; set; }

    public void Check(string name)
    {
        Vendor ??= Enum.GetValues<Vendor>().Cast<Vendor?>()
            .FirstOrDefault(vendor => name.Equals($"{vendor}", StringComparison.OrdinalIgnoreCase));
        var complaint = Vendor switch
        {
            null => "needs 'vendor': shopify, woocommerce or square",
            _ when string.IsNullOrWhiteSpace(Secret) => "needs 'secret', which the vendor signs its messages with",
            Sources.Vendor.Square when Url is null =>
                "needs 'url', the notification URL exactly as Square has it, which is part of its signature",
            Sources.Vendor.Square when AccessToken is null =>
                "needs 'access_token': Square's notifications hold no lines, so each order is fetched",
            _ when !Uri.TryCreate(Api, UriKind.Absolute, out var api)
                || !(api.Scheme == "https" || (api.Scheme == "http" && api.IsLoopback)) =>
                "has an 'api' that is no https:// address",
            _ => null,
        };
        if (complaint is not null)
        {
            throw new UsageException($"sources.webhooks.{name} {complaint}.");
        }
    }
}
