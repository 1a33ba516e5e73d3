using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace LiveInsight.Mall;

/// <summary>What an outline stands for. Of those that hold a point, the lowest rank wins.</summary>
internal sealed record Patch(int Rank, Outline Outline, PlannedArea? Area, Label? Zone);

/// <summary>
/// Finds patches. A grid remembers the tree's answer for each of its cells, since people stand in the same few again
/// and again.
/// </summary>
internal sealed class PatchGrid
{
    private const int Side = 128;

    private readonly STRtree<Patch> tree = new();
    private readonly Envelope extent = new();
    private readonly Patch[]?[] cells = new Patch[]?[Side * Side];

    public PatchGrid(IEnumerable<Patch> patches)
    {
        foreach (var patch in patches)
        {
            tree.Insert(patch.Outline.Shape.EnvelopeInternal, patch);
            extent.ExpandToInclude(patch.Outline.Shape.EnvelopeInternal);
        }

        tree.Build();
    }

    /// <summary>By rank.</summary>
    public IEnumerable<Patch> Near(Envelope box) => tree.Query(box).OrderBy(patch => patch.Rank);

    /// <summary>By rank. They include all that hold the point.</summary>
    public Patch[] Near(Coordinate point)
    {
        if (!extent.Covers(point) || extent.Area == 0)
        {
            return [];
        }

        var column = Math.Min(Side - 1, (int)((point.X - extent.MinX) / extent.Width * Side));
        var row = Math.Min(Side - 1, (int)((point.Y - extent.MinY) / extent.Height * Side));
        return cells[(row * Side) + column] ??= [.. Near(Cell(column, row))];
    }

    /// <summary>A little larger than it is, so that rounding cannot put a point outside its own cell.</summary>
    private Envelope Cell(int column, int row)
    {
        var (width, height) = (extent.Width / Side, extent.Height / Side);
        return new Envelope(
            extent.MinX + ((column - 0.01) * width),
            extent.MinX + ((column + 1.01) * width),
            extent.MinY + ((row - 0.01) * height),
            extent.MinY + ((row + 1.01) * height));
    }
}
