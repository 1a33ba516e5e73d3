using static LiveInsight.Core.ColumnTraits;

namespace LiveInsight.Core;

/// <summary>The people through a door in the interval that begins at its time, or the people in a place at that time.</summary>
internal static class DoorCount
{
    private static readonly ColumnList List = EventColumns.Extend();

    /// <summary>A store, or a venue.</summary>
    public static readonly Column Store = List.Name("store", Field);

    public static readonly Column Door = List.Name("door", Field);

    // Sources may call these two "in" and "out", which SQL keeps for itself.
    public static readonly Column Entries = List.Exact("entries", Field | Optional);
    public static readonly Column Exits = List.Exact("exits", Field | Optional);
    public static readonly Column HeadCount = List.Exact("head_count", Field | Optional);

    /// <summary>Orders the counts of one commit, since the last for an interval stands.</summary>
    public static readonly Column Sequence = List.Whole("sequence_number");

    public static readonly EventSchema Schema = new("counts", "door_counts", List.All, Store) { GroupsShareInstant = true };
}
