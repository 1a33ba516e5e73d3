namespace LiveInsight.Core;

/// <summary>Runs the demo beside a server, for someone who has no terminal.</summary>
internal interface IDemoLauncher
{
    /// <summary>Gives its address. A second call gives the same demo.</summary>
    Task<string> StartAsync();
}
