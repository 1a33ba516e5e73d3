using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace LiveInsight.Api;

/// <summary>Names the parameters for the OpenAPI document; <see cref="Query.Parse"/> reads them.</summary>
internal sealed record ScopeWords(
    string? From, string? To, string? Range, string? Compare, [FromQuery(Name = "like_for_like")] string? LikeForLike,
    string[]? Where, string? Format);

internal static class QueryRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/query/{name}", RunAsync)
            .WithSummary("The rows of a dataset or view")
            .Produces<Dictionary<string, object?>[]>()
            .Needs(Permission.Read, honoursStoreLimit: true);
        api.MapGet("/comparison/{name}", DescribeAsync)
            .WithSummary("The periods and stores that a query with the same words compares")
            .Needs(Permission.Read, honoursStoreLimit: true);
        api.MapGet("/catalog", Catalog)
            .WithSummary("The datasets and views that can be queried")
            .Needs(Permission.Read, honoursStoreLimit: true);
    }

    /// <summary>The query in a request's address, kept to the caller's stores.</summary>
    public static Query Asked(HttpContext http, string name) =>
        Caller.Of(http).Limit(Query.Parse(name, key => [.. http.Request.Query[key].OfType<string>()]));

    private static async Task<IResult> RunAsync(
        string name, [AsParameters] QueryWords words, [AsParameters] ScopeWords scope, IQueries queries,
        QueryRunner runner, HttpContext http)
    {
        Authorize(Caller.Of(http), name, queries);
        var query = Asked(http, name) with { WithRevisions = words.Revisions == true };
        return TableResults.Of(await runner.RunAsync(query, http.RequestAborted), scope.Format, name);
    }

    private static async Task<ComparisonReply> DescribeAsync(
        string name, [AsParameters] ScopeWords scope, string? window, IQueries queries, IReferenceData reference,
        QueryRunner runner, HttpContext http)
    {
        Authorize(Caller.Of(http), name, queries);
        var query = Asked(http, name);
        var plan = await runner.RunAsync(query, queries.Compare, http.RequestAborted);
        return new ComparisonReply(plan, query.Window, reference.Current.Calendar);
    }

    /// <summary>A dataset with no stores is closed to a caller who is limited to some.</summary>
    private static void Authorize(Caller caller, string name, IQueries queries)
    {
        if (caller.Stores is not null && !queries.DatasetOf(name).Dimensions.Contains("store"))
        {
            throw new BadHttpRequestException(
                $"The key '{caller.Name}' is limited to some stores, and {name} is not kept by store.",
                StatusCodes.Status403Forbidden);
        }
    }

    private static IResult Catalog(IQueries queries) => Results.Ok(new
    {
        Datasets = queries.Datasets.Select(dataset => new { dataset.Name, dataset.Dimensions, dataset.Measures }),
        Views = queries.Views.Select(view =>
            new { view.Name, view.Dataset, view.Description, view.By, Window = view.Window?.Name, view.Measures }),
    });

    private sealed record QueryWords(
        string? By, string? Window, string? Top, string? Measures, string? Order, bool? Revisions);
}
