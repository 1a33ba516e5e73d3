namespace LiveInsight.Core;

internal sealed record LatestArrival(string Channel, string Source, DateTimeOffset At);

internal interface ILatestArrivals
{
    /// <summary>
    /// When each of the most recently heard sources last brought a record that could be read, newest first.
    /// </summary>
    IReadOnlyList<LatestArrival> List();
}
