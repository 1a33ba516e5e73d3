using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace LiveInsight.Sources;

internal static class PostRoutes
{
    private static readonly string[] Parameters = ["layout", "map", "set", "timezone", "date_order"];

    public static void Map(IEndpointRouteBuilder routes)
    {
        foreach (var kind in EventSchema.All)
        {
            routes.MapPost(
                $"/api/v1/{kind.Kind}", ([AsParameters] PostWords words, PostIntake intake, HttpContext http) =>
                    intake.TakeAsync(http, kind, Read(words, http.Request.Query), words.Key))
                .WithSummary(
                    $"Takes {kind.Kind} as JSON, JSON Lines or CSV, and replies with the ledger after the commit")
                .Accepts<string>(isOptional: true, "*/*")
                .ProducesProblem(StatusCodes.Status413PayloadTooLarge)
                .ProducesProblem(StatusCodes.Status422UnprocessableEntity)
                .ProducesProblem(StatusCodes.Status429TooManyRequests)
                .Needs(Permission.Ingest, honoursStoreLimit: true);
        }

        routes.MapPost(
            "/api/v1/webhooks/{name}",
            (string name, WebhookIntake intake, HttpContext http) => intake.TakeAsync(http, name))
            .WithSummary(
                "Takes an order webhook of Shopify, WooCommerce or Square, whose signature stands in place of a key")
            .Accepts<string>(isOptional: true, "*/*")
            .ProducesProblem(StatusCodes.Status401Unauthorized)
            .Needs(Permission.None, honoursStoreLimit: true);
    }

    private static ReadingSettings Read(PostWords words, IQueryCollection query)
    {
        if (query.Keys.FirstOrDefault(
            name => !Parameters.Contains(name, StringComparer.OrdinalIgnoreCase)) is { } unknown)
        {
            throw new UsageException(Nearest.Unknown("parameter", unknown, Parameters));
        }

        return new ReadingSettings
        {
            Layout = words.Layout,
            Map = Pairs(words.Map, "map", "field=column"),
            Set = Pairs(words.Set, "set", "field=value"),

            // A URL turns the plus of an offset into a space.
            Timezone = words.Timezone is { } zone ? Zone.Find(zone.Replace(' ', '+')) ?? Zone.Parse(zone) : null,
            DateOrder = words.DateOrder?.ToLowerInvariant() switch
            {
                null => null,
                "dmy" => DateOrder.Dmy,
                "mdy" => DateOrder.Mdy,
                var other =>
                    throw new UsageException(
                        $"date_order is '{other}'. It must be dmy (day first) or mdy (month first)."),
            },
        };
    }

    private static Dictionary<string, string> Pairs(string[]? pairs, string parameter, string form) => (pairs ?? [])
        .Select(pair => pair.Split('=', 2) is [var field, var value]
            ? (Field: field.Trim(), Value: value)
            : throw new UsageException($"{parameter} '{pair}' has no '='. Write it as {parameter}={form}."))
        .GroupBy(pair => pair.Field, StringComparer.OrdinalIgnoreCase)
        .ToDictionary(same => same.Key, same => same.Last().Value, StringComparer.OrdinalIgnoreCase);

    private sealed record PostWords(
        [FromQuery(Name = "layout")] string? Layout,
        [FromQuery(Name = "map")] string[]? Map,
        [FromQuery(Name = "set")] string[]? Set,
        [FromQuery(Name = "timezone")] string? Timezone,
        [FromQuery(Name = "date_order")] string? DateOrder,
        [FromHeader(Name = "Idempotency-Key")] string? Key);
}
