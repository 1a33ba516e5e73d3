using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace LiveInsight.Api;

/// <summary>A read key changes nothing. An admin who is limited to stores may change only their own views.</summary>
internal static class SavedViewRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/saved-views", List).WithSummary("The views that were saved by name")
            .Needs(Permission.Read, honoursStoreLimit: true);
        api.MapPut("/saved-views", Save).WithSummary("Saves a view by name")
            .Needs(Permission.Admin, honoursStoreLimit: true);
        api.MapDelete("/saved-views", Delete).WithSummary("Deletes a saved view")
            .Needs(Permission.Admin, honoursStoreLimit: true);
    }

    private static IResult List(ISavedViews views, HttpContext http)
    {
        var caller = Caller.Of(http);
        return Results.Ok(views.All()
            .Where(view => IsVisible(view, caller))
            .Select(view => new { view.Name, view.Dataset, view.Words, CanChange = CanChange(view, caller) }));
    }

    private static IResult Save(Draft draft, ISavedViews views, HttpContext http)
    {
        if (draft is not { Name: { } name, Words: { } words }
            || words.Values.Any(values => values?.Contains(null) ?? true))
        {
            throw new UsageException(
                """Send the view's name and words: {"name":"Margins","words":{"measures":["margin"]}}""");
        }

        var caller = Caller.Of(http);
        if (views.Find(name) is { } taken && !CanChange(taken, caller))
        {
            throw new RefusalException($"Someone else has saved a view as '{name}'. Choose another name.");
        }

        views.Save(new SavedView(name, draft.Dataset ?? SaleLine.Schema.Kind, words, caller.Name));
        return Results.NoContent();
    }

    private static IResult Delete(string name, ISavedViews views, HttpContext http)
    {
        var caller = Caller.Of(http);
        var view = views.Find(name) is { } found && IsVisible(found, caller)
            ? found
            : throw new NotFoundException($"No view is saved as '{name}'.");
        if (!CanChange(view, caller))
        {
            throw new BadHttpRequestException(
                $"Someone else saved '{name}'. They or an admin can delete it.", StatusCodes.Status403Forbidden);
        }

        views.Remove(name);
        return Results.NoContent();
    }

    private static bool CanChange(SavedView view, Caller caller) => caller.IsAdmin || view.Owner == caller.Name;

    /// <summary>
    /// Another's filters could name the stores, staff or customers that a limited key must not learn of.
    /// </summary>
    private static bool IsVisible(SavedView view, Caller caller) =>
        caller.Stores is null
        || view.Owner == caller.Name
        || view.ToQuery().Where.All(filter => filter.Dimension == "currency"
            || (filter.Dimension == "store"
            && filter.Values.All(store => caller.Stores.Contains(store, StringComparer.OrdinalIgnoreCase))));

    private sealed record Draft(string? Name, string? Dataset, Dictionary<string, string[]>? Words);
}
