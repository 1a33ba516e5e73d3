using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.IO.Converters;

namespace LiveInsight.Mall;

/// <summary>Reads the polygons of a GeoJSON feature collection. Points and lines are passed over.</summary>
internal static class FloorPlanFile
{
    private const long LargestBytes = 64 << 20;

    private static readonly string[] KindProperties = ["kind", "type", "category"];
    private static readonly string[] ZoneKinds = ["zone", "floor", "level"];
    private static readonly JsonSerializerOptions Json = new() { Converters = { new GeoJsonConverterFactory() } };

    /// <param name="text">The plan itself, where it stands in the settings. The path then only names it.</param>
    public static List<Outline> Read(string path, string? text = null)
    {
        using var document = Parse(path, text);
        if (document.RootElement.Member("features") is not { ValueKind: JsonValueKind.Array } features)
        {
            throw new UsageException($"{path} has no \"features\". A floor plan is a GeoJSON FeatureCollection.");
        }

        List<Outline> outlines =
            [.. features.EnumerateArray()
                .SelectMany((feature, index) => OutlinesOf(feature, $"{path}: feature {index + 1}"))];
        return outlines.Count > 0
            ? outlines
            : throw new UsageException($"{path} has no polygon. Draw each area as a Polygon with a \"name\" property.");
    }

    private static JsonDocument Parse(string path, string? text)
    {
        try
        {
            return (text?.Length ?? new FileInfo(path).Length) <= LargestBytes
                ? JsonDocument.Parse(
                    text ?? File.ReadAllText(path), new JsonDocumentOptions { AllowTrailingCommas = true })
                : throw new UsageException($"{path} is larger than 64 MB. Simplify the floor plan.");
        }
        catch (JsonException error)
        {
            throw new UsageException(
                $"{path}: line {error.LineNumber + 1} is not JSON. A floor plan is a GeoJSON FeatureCollection.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new UsageException(
                $"The floor plan {path} cannot be read: {error.Message} Check the setting floor_plan.");
        }
    }

    private static IEnumerable<Outline> OutlinesOf(JsonElement feature, string place)
    {
        var properties = feature.Member("properties");
        var name = properties.Member("name").Text();
        var kind = name is null ? OutlineKind.Scenery
            : KindProperties.Any(
                property => ZoneKinds.Contains(properties.Member(property).Text(), StringComparer.OrdinalIgnoreCase))
                ? OutlineKind.Zone
            : OutlineKind.Area;
        return PolygonsOf(feature.Member("geometry"), place)
            .Select(polygon => new Outline(kind, name, properties.Member("zone").Text(), polygon));
    }

    private static List<Polygon> PolygonsOf(JsonElement geometry, string place)
    {
        List<Polygon> polygons;
        try
        {
            polygons = geometry.ValueKind == JsonValueKind.Object
                ? [.. PolygonExtracter.GetPolygons(geometry.Deserialize<Geometry>(Json)).Cast<Polygon>()
                    .Where(polygon => !polygon.IsEmpty)]
                : [];
        }
        catch (Exception error)
            when (error is JsonException or ArgumentException or InvalidOperationException or NotSupportedException
            or NullReferenceException)
        {
            throw new UsageException(
                $"{place} has a broken geometry. Each ring needs at least four [longitude, latitude] points, "
                + $"and ends where it starts.");
        }

        return polygons.TrueForAll(polygon => new Envelope(-180, 180, -90, 90).Covers(polygon.EnvelopeInternal))
            ? polygons
            : throw new UsageException(
                $"{place} is not in degrees. Save the plan as WGS 84 (EPSG:4326), with longitude before latitude.");
    }
}
