using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;

namespace LiveInsight.Mall;

/// <summary>A name, ready to be written to a sighting.</summary>
internal sealed record Label(Column Column, string Name)
{
    public long Key { get; } = NameKey.Of(Column, Name);

    public static Label? Of(Column column, string? name) =>
        string.IsNullOrWhiteSpace(name) ? null : new(column, NameKey.Tidy(name).ToString());

    public void WriteTo(ColumnBatch sightings, int row)
    {
        sightings[Column, row] = Key;
        sightings.Names.Add(Key, Name);
    }
}

internal enum OutlineKind
{
    Zone,
    Area,

    /// <summary>Drawn, and not counted.</summary>
    Scenery,
}

/// <summary>
/// One polygon of a plan, with longitude for x and latitude for y. An area or a zone may have several.
/// </summary>
/// <param name="Zone">The zone that an area is said to be in.</param>
internal sealed record Outline(OutlineKind Kind, string? Name, string? Zone, Polygon Shape)
{
    private readonly IndexedPointInAreaLocator locator = new(Shape);

    public double Size { get; } = Shape.Area;

    /// <summary>The edge is part of it.</summary>
    public bool Holds(Coordinate point) => locator.Locate(point) != Location.Exterior;

    /// <summary>
    /// Plans are drawn by hand, so this asks only that the other is smaller, and has its middle and nearly its extent
    /// here.
    /// </summary>
    public bool Encloses(Outline other)
    {
        var (mine, theirs) = (Shape.EnvelopeInternal, other.Shape.EnvelopeInternal);
        return Size > other.Size && mine.Intersection(theirs).Area >= 0.95 * theirs.Area && Holds(other.Middle());
    }

    public Coordinate Middle() => Shape.InteriorPoint.Coordinate;

    /// <summary>Null when the settings give no edges.</summary>
    public static Outline? Rectangle(
        OutlineKind kind, string name, string? zone, RectangleSettings edges, string setting)
    {
        if (edges is { Latitude.Count: 0, Longitude.Count: 0 })
        {
            return null;
        }

        if (edges is not { Latitude: [var south, var north], Longitude: [var west, var east] }
            || south == north || west == east || edges.Latitude.Exists(edge => Math.Abs(edge) > 90)
            || edges.Longitude.Exists(edge => Math.Abs(edge) > 180))
        {
            throw new UsageException(
                $"{setting} is not a rectangle. "
                + "Give two different edges of each, in degrees: latitude: [40.4193, 40.4196] and longitude: "
                + "[-3.7059, -3.7056].");
        }

        return new Outline(
            kind, name, zone, (Polygon)GeometryFactory.Default.ToGeometry(new Envelope(west, east, south, north)));
    }
}
