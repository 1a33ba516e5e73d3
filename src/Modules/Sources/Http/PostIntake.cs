using System.IO.Hashing;
using Microsoft.AspNetCore.Http;

namespace LiveInsight.Sources;

/// <summary>Takes one request as one delivery, committed whole or not at all.</summary>
internal sealed class PostIntake(
    IPipeline pipeline, IDeliveries deliveries, IFileReader reader, PostedChanges changes, RequestBodies bodies,
    TimeProvider time)
{
    private const int LongestKey = 255;

    public async Task<PostReply> TakeAsync(HttpContext http, EventSchema kind, ReadingSettings reading, string? key)
    {
        if (key is { Length: > LongestKey })
        {
            throw new UsageException(
                $"Idempotency-Key has {key.Length} characters. Use at most {LongestKey}, such as a UUID.");
        }

        var caller = Caller.Of(http);
        var scope = string.IsNullOrWhiteSpace(key) ? null : $"{kind.Kind}\n{caller.Name}\n{key}";
        using var body = await bodies.ReadAsync(http);
        var fingerprint = scope is null ? "" : Fingerprint(body.Content.Span, http.Request.QueryString.ToString());
        var origin = scope is null ? KeyHash.Combine(Random.Shared.NextInt64(), 0) : KeyHash.Of(scope + fingerprint);
        var options = reading.Options with { Kind = kind };
        var parcel =
            changes.Read(http, body.Content.Span, options, origin) ?? reader.ReadBody(body.Content, options, origin);
        if (parcel.Count == 0)
        {
            return PostReply.Nothing(parcel.Warnings);
        }

        StoreLimit.Apply(parcel, caller);
        var submission = new Submission(new Delivery("http", $"POST /api/v1/{kind.Kind} by {caller.Name}"), parcel)
        {
            IsStreamed = true,
            DefaultZone = reading.Timezone,
        };
        var receipt = scope is null
            ? await CommitAsync(http, submission)
            : await CommitOnceAsync(http, submission, scope, fingerprint);
        return PostReply.Of(receipt, parcel.Warnings);
    }

    private static string Fingerprint(ReadOnlySpan<byte> body, string query) =>
        Convert.ToHexString(XxHash128.Hash(body, KeyHash.Of(query)));

    /// <summary>
    /// The first request to commit claims the key, in the same transaction. Any other with that key is then either a
    /// retry, whose records count as duplicates, or a mistake.
    /// </summary>
    private async Task<Receipt> CommitOnceAsync(
        HttpContext http, Submission submission, string scope, string fingerprint)
    {
        var source = PassingPositions.Source(Fingerprint([], scope));
        var now = time.GetUtcNow();
        try
        {
            return await CommitAsync(
                http,
                submission with
                {
                    Arrival = now,
                    Position = new(source, null, PassingPositions.Mark(now, fingerprint)),
                });
        }
        catch (PositionConflictException)
        {
            var first = deliveries.PositionOf(source) is { } claim
                ? PassingPositions.Parse(claim.Position)
                : (Written: now, Content: fingerprint);
            return first.Content == fingerprint
                ? await CommitAsync(http, submission with { Arrival = first.Written })
                : throw new RefusalException(
                    "This Idempotency-Key was used for another body or other parameters, so nothing was taken. "
                    + "Give each new request a new key.");
        }
    }

    private Task<Receipt> CommitAsync(HttpContext http, Submission submission) =>
        pipeline.TrySubmit(submission, out var commit) ? commit : throw RequestBodies.Busy(http);
}
