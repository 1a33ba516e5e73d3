using System.ComponentModel.DataAnnotations;

namespace LiveInsight.Access;

internal sealed class AccessSettings
{
    /// <summary>Asks for keys on loopback too, as a server behind a proxy must.</summary>
    public bool RequireKey { get; set; }

    public string? AdminKey { get; set; }

    public string? ReadKey { get; set; }

    public string? IngestKey { get; set; }

    /// <summary>How long a sign-in lasts.</summary>
    public TimeSpan Session { get; set; } = TimeSpan.FromDays(30);

    /// <summary>For each key, or for each address that shows none.</summary>
    [Range(1, 10_000_000)]
    public int RequestsPerSecond { get; set; } = 2_000;

    /// <summary>The same for requests that post events, which are counted apart.</summary>
    [Range(1, 10_000_000)]
    public int PostsPerSecond { get; set; } = 50_000;
}
