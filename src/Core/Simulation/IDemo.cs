namespace LiveInsight.Core;

internal interface IDemo
{
    /// <summary>Loads the simulated history, then streams events until it is stopped.</summary>
    Task RunAsync(Action<string> tell, CancellationToken cancel);
}
