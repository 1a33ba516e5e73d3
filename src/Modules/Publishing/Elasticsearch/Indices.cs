using System.Globalization;
using System.Text.Json;
using Elastic.Clients.Elasticsearch;
using Elastic.Clients.Elasticsearch.IndexManagement;
using Elastic.Clients.Elasticsearch.Mapping;

namespace LiveInsight.Publishing;

/// <summary>
/// Keeps one index for each view. An index's <c>_meta</c> says which store filled it, and by which definition.
/// </summary>
internal sealed class Indices(ElasticsearchConnection connection, ElasticsearchSettings settings, string installation)
{
    private static readonly Duration ShardPatience = "5s";

    private readonly HashSet<string> doubtedAliases = [];

    /// <summary>Our entry in the <c>_meta</c> of each index that exists.</summary>
    private Dictionary<string, JsonElement> found = [];

    /// <summary>
    /// Writes go through an alias, so that none can create a missing index with guessed mappings. <c>require_alias</c>
    /// does not cover a versioned delete; the capitals do, since an alias may have them and an index may not.
    /// </summary>
    public static string WriteAliasOf(string index) => $"{index}.WRITE";

    public async Task InspectAsync(CancellationToken cancel)
    {
        // By default a wildcard leaves closed and hidden indices out.
        var request = new GetMappingRequest(settings.IndexOf("*")) { ExpandWildcards = [ExpandWildcard.All] };
        var response = await connection.AskAsync(client => client.Indices.GetMappingAsync(request, cancel), cancel);
        found = response.Mappings.ToDictionary(
            index => index.Key,
            index => index.Value.Mappings.Meta?.TryGetValue(IndexTemplate.MetaKey, out var entry) == true
                ? JsonSerializer.SerializeToElement(entry)
                : default);
    }

    /// <summary>
    /// Whether the last inspection found the view's index. Refuses one that is not this installation's.
    /// </summary>
    public bool Has(PublishedView view)
    {
        var index = settings.IndexOf(view.Name);
        var exists = found.TryGetValue(index, out var meta);
        return !exists || meta.Find("installation").ToString() == installation
            ? exists
            : throw new ViewFailedException(
                $"The index {index} was not made from this store, and is left as it is. Delete it, "
                + "or set another elasticsearch.prefix.");
    }

    /// <summary>Makes the view's index if it is missing or out of date, and gives its generation.</summary>
    public async Task<string> PrepareAsync(PublishedView view, string lineage, Action emptied, CancellationToken cancel)
    {
        var (index, exists) = (settings.IndexOf(view.Name), Has(view));
        var meta = found.GetValueOrDefault(index);
        var shape = view.Shape + lineage;
        var fields = KeyHash.Of(string.Join(',', IndexTemplate.Fields(view)))
            .ToString("x", CultureInfo.InvariantCulture);
        var isSameView = meta.Find("shape").ToString() == shape;
        var generation = isSameView ? meta.Find("generation").ToString() : Guid.NewGuid().ToString("N");
        var entry = new Dictionary<string, string>
        {
            ["installation"] = installation,
            ["shape"] = shape,
            ["fields"] = fields,
            ["generation"] = generation,
        };
        if (!isSameView)
        {
            await IndexTemplate.PutAsync(connection, view, index, cancel);
            if (exists)
            {
                await connection.AskAsync(
                    client => client.Indices.DeleteAsync(new DeleteIndexRequest(index), cancel), cancel);
            }

            emptied();
            var mappings =
                new TypeMapping { Meta = IndexTemplate.Meta(entry), Properties = IndexTemplate.Properties(view) };
            await CreateAsync(index, mappings, isHidden: false, cancel);
        }
        else if (meta.Find("fields").ToString() != fields)
        {
            await UpgradeAsync(view, entry, cancel);
        }
        else if (doubtedAliases.Remove(index))
        {
            await PutAliasAsync(index, cancel);
        }

        found[index] = JsonSerializer.SerializeToElement(entry);
        return generation;
    }

    /// <summary>
    /// Gives the hidden index that holds a document for each installation, whose version is its mark.
    /// </summary>
    public async Task<string> PrepareMarksAsync(CancellationToken cancel)
    {
        var index = settings.IndexOf(".marks");
        if (!found.ContainsKey(index))
        {
            await CreateAsync(index, new TypeMapping(), isHidden: true, cancel);
            found[index] = default;
        }
        else if (doubtedAliases.Remove(index))
        {
            await PutAliasAsync(index, cancel);
        }

        return index;
    }

    /// <summary>A write has failed, perhaps because the index was copied or restored without its alias.</summary>
    public void DoubtAlias(string index) => doubtedAliases.Add(index);

    private Task<CreateIndexResponse> CreateAsync(
        string index, TypeMapping mappings, bool isHidden, CancellationToken cancel)
    {
        var request = new CreateIndexRequest(index)
        {
            Timeout = ShardPatience,
            Settings = IndexTemplate.Settings(),
            Mappings = mappings,
            Aliases = new Dictionary<Name, Alias> { [WriteAliasOf(index)] = new() { IsHidden = isHidden } },
        };
        (mappings.Dynamic, request.Settings.Hidden) = (DynamicMapping.Strict, isHidden);
        return connection.AskAsync(client => client.Indices.CreateAsync(request, cancel), cancel);
    }

    /// <summary>
    /// A newer LiveInsight knows more fields. The index stays: it may hold rows that retention took from the store.
    /// </summary>
    private async Task UpgradeAsync(PublishedView view, Dictionary<string, string> entry, CancellationToken cancel)
    {
        var index = settings.IndexOf(view.Name);
        var replicas = new PutIndicesSettingsRequest(
            index, new IndexSettings { AutoExpandReplicas = IndexTemplate.Replicas })
        {
            PreserveExisting = true,
        };
        var mapping = new PutMappingRequest(index)
        {
            Meta = IndexTemplate.Meta(entry),
            Properties = IndexTemplate.Properties(view),
        };
        await IndexTemplate.PutAsync(connection, view, index, cancel);
        await PutAliasAsync(index, cancel);
        await connection.AskAsync(client => client.Indices.PutSettingsAsync(replicas, cancel), cancel);
        await connection.AskAsync(client => client.Indices.PutMappingAsync(mapping, cancel), cancel);
    }

    private Task<PutAliasResponse> PutAliasAsync(string index, CancellationToken cancel) =>
        connection.AskAsync(
            client => client.Indices.PutAliasAsync(new PutAliasRequest(index, WriteAliasOf(index)), cancel), cancel);
}
