using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace LiveInsight.Publishing;

/// <summary>Keeps one index for each view. An index's <c>_meta</c> says which store filled it, and by which definition.</summary>
internal sealed class Indices(ElasticsearchConnection connection, ElasticsearchSettings settings, IReadOnlyList<PublishedView> views)
{
    public async Task PutTemplatesAsync(CancellationToken cancel)
    {
        foreach (var view in views)
        {
            await PutTemplateAsync(view, cancel);
        }
    }

    /// <summary>The <c>_meta</c> of the views' indices that exist, by view. Refuses an index that is not this installation's.</summary>
    public async Task<Dictionary<string, JsonElement>> InspectAsync(string installation, CancellationToken cancel)
    {
        var mappings = await connection.GetAsync($"{settings.IndexOf("*")}/_mapping", cancel);
        var found = new Dictionary<string, JsonElement>();
        foreach (var (view, index) in views.Select(view => (view.Name, settings.IndexOf(view.Name))))
        {
            if (mappings.TryGetProperty(index, out var entry))
            {
                found[view] = entry.Find("mappings", "_meta", IndexTemplate.MetaKey);
                if (found[view].Find("installation").ToString() != installation)
                {
                    throw new RefusalException(
                        $"The index {index} was not made from this store, and is left as it is. "
                        + "Delete it, or set another elasticsearch.prefix.");
                }
            }
        }

        return found;
    }

    /// <summary>Makes the indices that are missing or out of date, and gives each view's generation.</summary>
    public async Task<Dictionary<string, string>> PrepareAsync(string installation, Action<PublishedView> emptied, CancellationToken cancel)
    {
        var existing = await InspectAsync(installation, cancel);
        var generations = new Dictionary<string, string>();
        foreach (var view in views)
        {
            var index = settings.IndexOf(view.Name);
            var fields = KeyHash.Of(IndexTemplate.Properties(view).ToJsonString()).ToString("x", CultureInfo.InvariantCulture);
            var exists = existing.TryGetValue(view.Name, out var meta);
            var isSameView = meta.Find("shape").ToString() == view.Shape;
            var generation = generations[view.Name] = isSameView ? meta.Find("generation").ToString() : Guid.NewGuid().ToString("N");
            if (isSameView && meta.Find("fields").ToString() == fields)
            {
                continue;
            }

            var mark = new JsonObject
            {
                ["installation"] = installation,
                ["shape"] = view.Shape,
                ["fields"] = fields,
                ["generation"] = generation,
            };
            var mappings = new JsonObject { ["_meta"] = new JsonObject { [IndexTemplate.MetaKey] = mark } };
            await PutTemplateAsync(view, cancel);
            if (isSameView)
            {
                // A newer LiveInsight knows more fields. The index may hold rows that retention has since taken from the store.
                mappings["properties"] = IndexTemplate.Properties(view);
                await connection.PutAsync($"{index}/_mapping", mappings, cancel);
                continue;
            }

            if (exists)
            {
                await connection.DeleteAsync(index, cancel);
            }

            emptied(view);
            await connection.PutAsync(index, new JsonObject { ["mappings"] = mappings }, cancel);
        }

        return generations;
    }

    private Task PutTemplateAsync(PublishedView view, CancellationToken cancel) =>
        connection.PutAsync($"_index_template/{settings.IndexOf(view.Name)}", IndexTemplate.Of(view, settings.IndexOf(view.Name)), cancel);
}
