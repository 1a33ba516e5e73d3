using System.Net;

namespace LiveInsight.Core;

/// <summary>The top-level settings that many modules read.</summary>
/// <param name="DataFolder">A full path.</param>
/// <param name="BaseFolder">What relative paths in the settings start from: the folder of the settings file.</param>
internal sealed record GeneralSettings(string DataFolder, string BaseFolder)
{
    /// <summary>A <c>postgres://</c> address; null for the embedded store.</summary>
    public string? Database { get; init; }

    /// <summary>Null leaves it to the zone that the data folder remembers.</summary>
    public Zone? TimeZone { get; init; }

    /// <summary>The currency of sales that state none.</summary>
    public string? Currency { get; init; }

    public string Bind { get; init; } = "127.0.0.1";

    public int Port { get; init; } = 8080;

    /// <summary>This process's name among several.</summary>
    public string Node { get; init; } = Environment.MachineName;

    /// <summary>Only this machine can reach the server.</summary>
    public bool IsLocalOnly =>
        Bind == "localhost" || (IPAddress.TryParse(Bind, out var address) && IPAddress.IsLoopback(address));

    public string FullPath(string path) => Path.GetFullPath(path, BaseFolder);
}
