using Elastic.Clients.Elasticsearch.Cluster;
using Elastic.Clients.Elasticsearch.Security;

namespace LiveInsight.Publishing;

/// <summary>It opens the store only when asked, so that <c>doctor</c> can list it while the store is away.</summary>
internal sealed class ElasticsearchService(
    ElasticsearchSettings settings, GeneralSettings general, Func<IQueries> queries, Func<IStore> openStore,
    TimeProvider time) : IOutsideService
{
    public string Name => ElasticsearchTarget.Name;

    private List<PublishedView> Views => ElasticsearchTarget.ViewsOf(settings, queries());

    public async Task<string> CheckAsync(CancellationToken cancel)
    {
        using var connection = new ElasticsearchConnection(settings, general);
        await RequirePrivilegesAsync(connection, cancel);
        var version = (await connection.AskAsync(client => client.InfoAsync(cancel), cancel)).Version.Number;
        var health = await connection.AskAsync(
            client => client.Cluster.HealthAsync(new HealthRequest(), cancel), cancel);
        var (views, store) = (Views, openStore());
        var indices = new Indices(connection, settings, Installation.Of(store));
        await indices.InspectAsync(cancel);
        return new RefusedDocuments(store, time).Summary is { } problem
            ? throw new RefusalException(problem)
            : $"{connection.Place}, version {version}, {health.Status.ToString().ToLowerInvariant()}; "
                + $"{views.Count(indices.Has)} of {views.Count} indices are there";
    }

    public async Task<string?> SetUpAsync(CancellationToken cancel)
    {
        using var connection = new ElasticsearchConnection(settings, general);
        await RequirePrivilegesAsync(connection, cancel);
        var views = Views;
        foreach (var view in views)
        {
            await IndexTemplate.PutAsync(connection, view, settings.IndexOf(view.Name), cancel);
        }

        return $"{views.Count} index templates for {settings.IndexOf("*")}";
    }

    private async Task RequirePrivilegesAsync(ElasticsearchConnection connection, CancellationToken cancel)
    {
        var request = new HasPrivilegesRequest
        {
            Cluster = [ClusterPrivilege.Monitor, ClusterPrivilege.ManageIndexTemplates],
            Index = [new IndexPrivilegesCheck(settings.IndexOf("*"), [IndexPrivilege.Manage, IndexPrivilege.Write])],
        };
        HasPrivilegesResponse held;
        try
        {
            held = await connection.AskAsync(client => client.Security.HasPrivilegesAsync(request, cancel), cancel);
        }
        catch (RefusalException) when (!cancel.IsCancellationRequested)
        {
            // With security off there is no such route. Any other cause shows at the next request.
            return;
        }

        var lacking = held.Index
            .SelectMany(
                index => index.Value.Where(right => !right.Value).Select(right => $"{right.Key} on {index.Key}"))
            .Concat(held.Cluster.Where(right => !right.Value).Select(right => $"{right.Key} on the cluster"));
        if (!held.HasAllRequested)
        {
            throw new RefusalException(
                $"{connection.Place}: {held.Username} lacks the privilege {string.Join(", and ", lacking)}. "
                + "Add that to its role.");
        }
    }
}
