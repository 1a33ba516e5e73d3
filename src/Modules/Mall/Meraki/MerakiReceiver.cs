using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;

namespace LiveInsight.Mall;

/// <summary>Receives Cisco Meraki's Scanning API v3. Its posts carry a secret of their own in place of a key.</summary>
internal sealed class MerakiReceiver(MallSettings settings, IPipeline pipeline, IDeviceHasher hasher)
{
    private const int LargestBody = 16 << 20;

    // Meraki posts every minute or so; one delivery for all of it keeps the list of deliveries readable.
    private readonly Delivery delivery = new("http", "meraki");

    private MerakiSettings Meraki =>
        settings.Meraki
            ?? throw new NotFoundException(
                "The Meraki receiver is off. Set mall.meraki.validator and mall.meraki.secret.");

    public IResult Validate() => Results.Text(Meraki.Validator);

    public async Task<IResult> ReceiveAsync(HttpContext http)
    {
        var meraki = Meraki;
        using var message = await ParseAsync(http);
        var root = message.RootElement;
        if (!CryptographicOperations.FixedTimeEquals(
            Digest(root.Member("secret").Text() ?? ""), Digest(meraki.Secret.Trim())))
        {
            return Results.Problem(
                "The secret is not mall.meraki.secret. Enter the same one in Meraki's dashboard.",
                statusCode: StatusCodes.Status403Forbidden);
        }

        if (root.Member("version").Text() is not ['3', ..]
            || root.Member("data").Member("observations").ValueKind != JsonValueKind.Array)
        {
            throw new UsageException(
                "This is not a Scanning API v3 message with data.observations. "
                + "Set the receiver's API version to V3 in Meraki's dashboard.");
        }

        var submission = new Submission(
            delivery, new MerakiMessage(meraki, hasher, root.Member("data")).Read())
        { IsStreamed = true };
        var receipt = await await pipeline.SubmitAsync(submission, http.RequestAborted);
        return Results.Json(receipt.Ledger, ResultFormats.Json);
    }

    private static byte[] Digest(string secret) => SHA256.HashData(Encoding.UTF8.GetBytes(secret));

    private static async Task<JsonDocument> ParseAsync(HttpContext http)
    {
        if (http.Features.Get<Microsoft.AspNetCore.Http.Features.IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } limit)
        {
            limit.MaxRequestBodySize = LargestBody;
        }

        try
        {
            return await JsonDocument.ParseAsync(http.Request.Body, cancellationToken: http.RequestAborted);
        }
        catch (JsonException error)
        {
            // The parser's own words can quote the message.
            throw new UsageException(
                $"The body is not JSON, from line {error.LineNumber + 1} on. "
                + $"Only Meraki's Scanning API should post here.");
        }
    }
}
