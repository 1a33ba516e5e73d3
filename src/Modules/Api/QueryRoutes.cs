using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace LiveInsight.Api;

internal static class QueryRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/query/{name}", RunAsync)
            .WithSummary("The rows of a dataset or view")
            .Produces<Dictionary<string, object?>[]>()
            .Needs(Permission.Read, honoursStoreLimit: true);
        api.MapGet("/catalog", Catalog)
            .WithSummary("The datasets and views that can be queried")
            .Needs(Permission.Read, honoursStoreLimit: true);
    }

    private static async Task<IResult> RunAsync(string name, [AsParameters] QueryWords words, QueryRunner runner, HttpContext http)
    {
        var query = Query.Parse(name, key => [.. http.Request.Query[key].OfType<string>()]);
        query = query with { WithRevisions = words.Revisions == true };
        return TableResults.Of(await runner.RunAsync(Caller.Of(http).Limit(query), http.RequestAborted), words.Format, name);
    }

    private static IResult Catalog(IQueries queries) => Results.Ok(new
    {
        Datasets = queries.Datasets.Select(dataset => new { dataset.Name, dataset.Dimensions, dataset.Measures }),
        Views = queries.Views.Select(view =>
            new { view.Name, view.Dataset, view.Description, view.By, Window = view.Window?.Name, view.Measures }),
    });

    /// <summary>Names the parameters for the OpenAPI document; <see cref="Query.Parse"/> reads them.</summary>
    private sealed record QueryWords(
        string? By, string? Window, string? From, string? To, string[]? Where, string? Top, string? Measures, string? Order,
        bool? Revisions, string? Format);
}
