using System.Text.Json;
using System.Text.Json.Serialization;

namespace LiveInsight.Sources;

/// <summary>
/// What finds a transaction in history, or one line of it, as its source wrote it. The property names are stored.
/// </summary>
/// <param name="Line">Null for the whole transaction.</param>
internal sealed record RowPlacement(string? Store, string? Till, string Transaction, string? Line, long Time)
{
    public static readonly JsonSerializerOptions Json =
        new() { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault };

    private static readonly long Deleted = KeyHash.Of("deleted");

    public bool IsWallClock { get; init; }

    public long Offset { get; init; }

    public string? Zone { get; init; }

    public Provenance Provenance { get; init; }

    public static RowPlacement Of(ColumnBatch lines, int row, bool isWhole) => new(
        lines.GetName(SaleLine.Store, row),
        lines.GetName(SaleLine.Till, row),
        lines.GetText(SaleLine.Transaction, row)!,
        isWhole ? null : lines.GetText(SaleLine.LineId, row),
        lines[EventColumns.Time, row])
    {
        IsWallClock = lines[EventColumns.IsWallClock, row] == 1,
        Offset = lines[EventColumns.UtcOffset, row],
        Zone = lines.GetName(EventColumns.TimeZone, row),
        Provenance = (Provenance)lines[SaleLine.Provenance, row] & ~Provenance.StatedKind,
    };

    /// <summary>Adds the marker that removes it, and gives its row.</summary>
    public int AddVoid(ColumnBatch lines)
    {
        var row = lines.AddRows();
        lines.SetName(SaleLine.Store, row, Store);
        lines.SetName(SaleLine.Till, row, Till);
        lines.SetName(SaleLine.Transaction, row, Transaction);
        lines.SetName(EventColumns.TimeZone, row, Zone);
        lines.SetName(SaleLine.LineId, row, Line);
        lines[EventColumns.Time, row] = Time;
        lines[EventColumns.IsWallClock, row] = IsWallClock ? 1 : 0;
        lines[EventColumns.UtcOffset, row] = Offset;
        lines[SaleLine.Provenance, row] = (long)Provenance;
        lines[SaleLine.Statement, row] = (long)(Line is null ? Statement.StartsVersion : Statement.Line);
        lines[SaleLine.VoidStatus, row] = Deleted;
        return row;
    }
}
