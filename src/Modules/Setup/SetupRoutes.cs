using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace LiveInsight.Setup;

/// <summary>All of these are for an admin who may see every store.</summary>
internal static class SetupRoutes
{
    private const long MostBytes = 8 << 20;

    public static void Map(IEndpointRouteBuilder routes)
    {
        var settings = routes.MapGroup("/api/v1/settings").WithMetadata(new RequestSizeLimitAttribute(MostBytes))
            .Needs(Permission.Admin);
        settings.MapGet("", (SettingsView view) => view.Describe())
            .WithSummary("The settings that a browser may change, without their secrets");
        settings.MapPost("", (SettingsEditor editor, HttpContext http, JsonElement changes) =>
            editor.SaveAsync(http, ChangesIn(changes)))
            .WithSummary("Replaces the named settings, and applies them at once; null removes one");
        settings.MapGet("/changes", (ChangeLog log, string? format) => TableResults.Of(log.List(), format, "changes"))
            .WithSummary("Who changed what, newest first");
        settings.MapPost("/test", (ConnectionTests tests, string name, CancellationToken cancel) =>
            tests.RunAsync(name, cancel))
            .WithSummary("Says whether a saved source or destination works");
        settings.MapGet("/arrivals", (ILatestArrivals arrivals) => arrivals.List())
            .WithSummary("When each source last brought records");

        settings.MapGet("/references/{table}", (ReferenceEditor editor, string table) => editor.Rows(table))
            .WithSummary("What was entered for stores, products or customers");
        settings.MapPost("/references/{table}", SaveReferences)
            .WithSummary("Sets cells of rows for stores, products or customers; a blank clears one");
        settings.MapGet("/proposals", (Proposals proposals, CancellationToken cancel) => proposals.Find(cancel))
            .WithSummary("Items that look like no goods, and customer ids that look like walk-in trade");

        settings.MapGet("/pictures/{venue}", (VenuePictures pictures, string venue) =>
            new Picture(pictures.Find(venue)))
            .WithSummary("The picture that a venue's areas were drawn over");
        settings.MapPut("/pictures/{venue}", (VenuePictures pictures, string venue, Picture picture) =>
            pictures.Save(venue, picture.Data))
            .WithSummary("Stores that picture, or removes it");

        settings.MapGet("/backups/last", (IStore store) => new BackupState(DailyBackups.Last(store)))
            .WithSummary("The last daily backup that was written whole");
        settings.MapGet("/backups/download", (BackupDownload download, HttpContext http) => download.SendAsync(http))
            .WithSummary("A zipped copy of everything stored, but for the settings' secrets");

        settings.MapPost("/demo", async (IDemoLauncher demo) => new DemoAddress(await demo.StartAsync()))
            .WithSummary("Starts the demo beside this server, on data of its own");
    }

    private static JsonObject ChangesIn(JsonElement body)
    {
        const string Form = "Send one object that has each name once, such as {\"currency\": \"EUR\"}.";
        try
        {
            var strictly = new JsonDocumentOptions { AllowDuplicateProperties = false };
            return JsonNode.Parse(body.GetRawText(), documentOptions: strictly) as JsonObject
                ?? throw new UsageException(Form);
        }
        catch (JsonException)
        {
            throw new UsageException(Form);
        }
    }

    private static void SaveReferences(
        ReferenceEditor editor, HttpContext http, string table, List<Dictionary<string, string?>?> rows) =>
        editor.Save(table, rows, Caller.Of(http));

    private sealed record Picture(string? Data);

    private sealed record BackupState(LastBackup? Last);

    private sealed record DemoAddress(string Address);
}
