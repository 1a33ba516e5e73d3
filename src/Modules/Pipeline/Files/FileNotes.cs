namespace LiveInsight.Pipeline;

/// <summary>What the sink has seen of a file so far.</summary>
internal sealed class FileNotes
{
    public LineRule? Rule { get; set; }

    /// <summary>For each export of an archive.</summary>
    public Dictionary<long, FileEdges> Edges { get; } = [];

    /// <summary>See <see cref="Parcel.Damaged"/>.</summary>
    public HashSet<long> Damaged { get; } = [];

    /// <summary>Noted only for a file that replaces its dates, as are its <see cref="Days"/>.</summary>
    public HashSet<(long Store, long Till, long Grain)> Tills { get; } = [];

    public DayRange? Days { get; set; }
}
