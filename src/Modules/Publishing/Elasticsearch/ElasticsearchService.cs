using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Publishing;

/// <param name="services">
/// Gives the store only when it is needed, so that <c>doctor</c> can list this service while the store is away.
/// </param>
internal sealed class ElasticsearchService(
    ElasticsearchSettings settings, GeneralSettings general, IServiceProvider services, TimeProvider time)
    : IOutsideService
{
    public string Name => ElasticsearchTarget.Name;

    private List<PublishedView> Views => ElasticsearchTarget.ViewsOf(settings, services.GetRequiredService<IQueries>());

    public async Task<string> CheckAsync(CancellationToken cancel)
    {
        using var connection = new ElasticsearchConnection(settings, general);
        var version = (await connection.GetAsync("", cancel)).Find("version", "number");
        var (views, store) = (Views, services.GetRequiredService<IStore>());
        var indices = await new Indices(connection, settings, views).InspectAsync(Installation.Of(store), cancel);
        return new RefusedDocuments(store, time).Summary is { } problem
            ? throw new RefusalException(problem)
            : $"{connection.Place}, version {version}; {indices.Count} of {views.Count} indices are there";
    }

    public async Task<string?> SetUpAsync(CancellationToken cancel)
    {
        using var connection = new ElasticsearchConnection(settings, general);
        var views = Views;
        await new Indices(connection, settings, views).PutTemplatesAsync(cancel);
        return $"{views.Count} index templates for {settings.IndexOf("*")}";
    }
}
