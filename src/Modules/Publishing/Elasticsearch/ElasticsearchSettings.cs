namespace LiveInsight.Publishing;

/// <summary>How to be let into Elasticsearch or Kibana.</summary>
internal class ElasticCredentials
{
    /// <summary>The <c>encoded</c> value of an API key.</summary>
    public string? ApiKey { get; set; }

    public string? Username { get; set; }

    public string? Password { get; set; }

    /// <summary>A PEM file of the authority that signed the server's certificate.</summary>
    public string? CaFile { get; set; }
}

internal sealed class ElasticsearchSettings : ElasticCredentials
{
    public const string DefaultPrefix = "liveinsight";

    /// <summary>One node or several.</summary>
    public List<string> Url { get; set; } = [];

    /// <summary>Indices are named <c>prefix-view</c>.</summary>
    public string Prefix { get; set; } = DefaultPrefix;

    /// <summary>Null for every view.</summary>
    public List<string>? Views { get; set; }

    public TimeSpan Interval { get; set; } = TimeSpan.FromSeconds(1);

    public string IndexOf(string view) => $"{Prefix}-{view}";

    public void Check()
    {
        Url.ForEach(url => WebAddress.Parse(url, "elasticsearch.url"));
        if (Prefix.Length is 0 or > 64 || Prefix[0] == '_'
            || !Prefix.All(letter => letter is (>= 'a' and <= 'z') or (>= '0' and <= '9') or '_'))
        {
            // With a hyphen, one installation's indices could pass for another's views.
            throw new UsageException(
                $"elasticsearch.prefix is '{Prefix}'. Use up to 64 small letters, digits and underscores, "
                + "and start with a letter.");
        }
    }
}

internal sealed class KibanaSettings : ElasticCredentials
{
    public string? Url { get; set; }

    /// <summary>Whether <c>setup</c> gives the stores' time zone to a space that has none.</summary>
    public bool SetTimeZone { get; set; } = true;
}
