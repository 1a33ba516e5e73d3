using static LiveInsight.Core.ColumnTraits;

namespace LiveInsight.Core;

/// <summary>
/// The people through a door in the interval that begins at its time, or the people in a place at that time.
/// </summary>
internal static class DoorCount
{
    /// <summary>The values of <see cref="CountIs"/>.</summary>
    public const string Interval = "interval", Passage = "passage", RunningTotal = "running_total";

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

    /// <summary><see cref="Passage"/>, <see cref="RunningTotal"/>, or unset for an interval.</summary>
    public static readonly Column CountIs = List.Name("count_is", Field);

    /// <summary>Where a record has one figure and says which way it is, that figure is read as its entries.</summary>
    public static readonly Column Direction = List.Name("direction", Field | Transient);

    public static readonly EventSchema Schema =
        new("counts", "door_counts", List.All, Store) { GroupsShareInstant = true };

    private static readonly HashSet<long> Inward = DirectionKeys(
        "in|enter|entered|entering|entry|entries|entrance|inbound|incoming|ingress|rein|ein|eintritt|entrée|entree"
        + "|entrada|entrata");

    private static readonly HashSet<long> Outward = DirectionKeys(
        "out|exit|exited|exiting|exits|leave|leaving|outbound|outgoing|egress|raus|aus|austritt|sortie|salida|saída"
        + "|saida|uscita");

    /// <summary>By the key of a <see cref="Direction"/>; null for a word that is neither way.</summary>
    public static bool? IsInward(long direction) =>
        Inward.Contains(direction) ? true : Outward.Contains(direction) ? false : null;

    private static HashSet<long> DirectionKeys(string words) =>
        [.. words.Split('|').Select(word => NameKey.Of(Direction, word))];
}
