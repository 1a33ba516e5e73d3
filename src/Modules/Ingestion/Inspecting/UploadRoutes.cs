using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace LiveInsight.Ingestion;

/// <param name="Delivery">Null when the file held no events.</param>
internal sealed record UploadResult(long? Delivery, Ledger Ledger, long ReferenceRows, IReadOnlyList<string> Warnings);

/// <summary>The reading options of <c>ingest</c>, as query parameters.</summary>
internal sealed record UploadOptions(
    [FromQuery(Name = "name")] string? Name,
    [FromQuery(Name = "layout")] string? Layout,
    [FromQuery(Name = "map")] string[] Map,
    [FromQuery(Name = "set")] string[] Set,
    [FromQuery(Name = "date_order")] string? DateOrder,
    [FromQuery(Name = "timezone")] string? Timezone,
    [FromQuery(Name = "reference")] bool? Reference,
    [FromQuery(Name = "replace")] bool? Replace)
{
    public string FileName => Path.GetFileName(Name?.Replace('\\', '/')) is { Length: > 0 } name
        ? NameText.Clean(name.AsSpan(0, Math.Min(name.Length, 200))).ToString()
        : "upload";

    public Zone? ReadZone() => string.IsNullOrEmpty(Timezone) ? null : Zone.Parse(Timezone);

    public ReadOptions Read() => new()
    {
        Layout = Layout,
        Map = Pairs("map", Map),
        Set = Pairs("set", string.IsNullOrEmpty(DateOrder) ? Set : [.. Set, $"date_order={DateOrder}"]),
        IsReference = Reference == true,
        ReplacesDates = Replace == true,
    };

    private static Dictionary<string, string> Pairs(string parameter, string[] pairs) => pairs
        .Select(pair => pair.Split('=', 2) is [var field, var value]
            ? (Field: field.Trim(), Value: value)
            : throw new UsageException($"{parameter} '{pair}' has no '='. Write it as field=…"))
        .GroupBy(pair => pair.Field, pair => pair.Value)
        .ToDictionary(same => same.Key, same => Answer.IsList(same.Key) ? string.Join(',', same) : same.Last());
}

/// <summary>
/// Takes a whole file as a request's body. Nothing is kept between the preview and the load, so any process can answer
/// either.
/// </summary>
internal static class UploadRoutes
{
    public static void Map(IEndpointRouteBuilder routes)
    {
        routes.MapPost("/api/v1/uploads/preview", Preview)
            .WithSummary("Shows how a file would be read, and stores nothing")
            .Needs(Permission.Admin);
        routes.MapPost("/api/v1/uploads", LoadAsync).WithSummary("Loads a file, and replies with its ledger")
            .Needs(Permission.Admin);
        routes.MapGet("/api/v1/uploads/layouts", (Layouts layouts) => layouts.All.Select(layout => layout.Name))
            .WithSummary("Names the layouts that a file can be read as").Needs(Permission.Admin);
    }

    private static Inspection Preview(HttpContext http, [AsParameters] UploadOptions options, Inspector inspector,
        LimitSettings limits) =>
        inspector.Inspect(
            BodyOf(http, limits), options.FileName, options.Read(), options.ReadZone(), http.RequestAborted);

    private static async Task<UploadResult> LoadAsync(
        HttpContext http, [AsParameters] UploadOptions options, IFileReader reader, IPipeline pipeline,
        IReferenceData reference,
            LimitSettings limits)
    {
        var loader = new FileLoader(pipeline, options.ReadZone(), options.Replace == true);
        using var file = reader.Open(BodyOf(http, limits), options.FileName, options.Read());
        file.References.ToList().ForEach(table => reference.Replace(table));

        // The file has arrived whole, so it is loaded whole even if the browser goes.
        var delivery = new Delivery("upload", options.FileName);
        await loader.SubmitAsync(file, delivery, null, CancellationToken.None);
        await loader.FinishAsync();
        var effect = loader.Files[0].Effect;
        if (effect.Refusal is { } refusal)
        {
            throw new RefusalException($"{options.FileName}: {refusal}");
        }

        List<string> told =
            [.. file.Warnings, .. effect.Notes, .. effect.Ledger.Replaced > 0 ? [effect.Summary] : (string[])[]];
        return new UploadResult(
            delivery.Id == 0 ? null : delivery.Id, loader.Ledger, file.References.Sum(table => table.Rows.Count), told);
    }

    private static Stream BodyOf(HttpContext http, LimitSettings limits)
    {
        var most = LimitSettings.Bytes(limits.UploadMb);
        if (http.Request.ContentLength > most)
        {
            throw new BadHttpRequestException(
                $"The file is larger than {limits.UploadMb:N0} MB. Load it with 'liveinsight ingest', "
                + $"or raise limits.upload_mb.",
                    StatusCodes.Status413PayloadTooLarge);
        }

        if (http.Request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) == true)
        {
            throw new UsageException(
                "Send the file itself as the body, not a form. With curl, that is --data-binary @FILE.");
        }

        // Files are read by blocking calls throughout, and uploads are few.
        http.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = most;
        return http.Request.Body;
    }
}
