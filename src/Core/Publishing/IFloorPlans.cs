namespace LiveInsight.Core;

internal interface IFloorPlans
{
    /// <summary>A point in the middle of an area; null when no floor plan draws it.</summary>
    (double Latitude, double Longitude)? CentreOf(string? venue, string? area);
}
