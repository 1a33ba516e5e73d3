namespace LiveInsight.Core;

/// <summary>The keys that open the API and the dashboard.</summary>
internal interface IKeys
{
    /// <summary>Whether some key may change the settings.</summary>
    bool HasAdmin { get; }

    /// <summary>Gives the new key's secret, which is kept only as a hash.</summary>
    /// <param name="role">ingest, read or admin.</param>
    /// <param name="stores">The only stores that it may see or post for; empty for all.</param>
    string Add(string name, string role, IReadOnlyList<string> stores);

    void Revoke(string name);

    ResultTable List();
}
