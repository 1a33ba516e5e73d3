using System.ComponentModel.DataAnnotations;

namespace LiveInsight.Sources;

/// <summary>The <c>tcp</c> section: the listener.</summary>
internal sealed class TcpSettings : ReadingSettings
{
    [Range(0, ushort.MaxValue)]
    public int? Port { get; set; }

    /// <summary>Null follows the top-level <c>bind</c>.</summary>
    public string? Bind { get; set; }

    /// <summary>The addresses and networks that may connect.</summary>
    public IReadOnlyList<string> Allow { get; set; } = [];

    /// <summary>What each connection must send as its first line.</summary>
    public string? Token { get; set; }

    [Range(1, 100_000)]
    public int MaxConnections { get; set; } = 1000;
}

/// <summary>A socket to dial, under <c>sources.feeds</c>.</summary>
internal sealed class FeedSettings : ReadingSettings
{
    /// <summary><c>host:port</c>.</summary>
    [Required]
    public string Address { get; set; } = "";

    /// <summary>A line to send on connecting, such as a token.</summary>
    public string? Send { get; set; }

    /// <summary>
    /// The feed starts from its beginning at every connection, so its lines are told apart as a file's are.
    /// </summary>
    public bool Repeats { get; set; }
}
