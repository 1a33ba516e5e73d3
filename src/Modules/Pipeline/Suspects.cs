using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Pipeline;

/// <summary>Groups that may be stored, and where: on these days, from a revision on.</summary>
internal sealed class Suspects
{
    private DayRange days = new(long.MaxValue, long.MinValue);
    private long firstRevision = long.MaxValue;

    public KeyIndex Groups { get; } = new();

    public string RangeSql => FormattableString.Invariant($"{days.Sql} AND revision >= {firstRevision}");

    public void Add(long group, long day, long revision)
    {
        Groups.Add(group);
        days = new DayRange(Math.Min(days.First, day), Math.Max(days.Last, day));
        firstRevision = Math.Min(firstRevision, revision);
    }
}
