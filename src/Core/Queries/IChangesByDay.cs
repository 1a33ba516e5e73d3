namespace LiveInsight.Core;

/// <summary>A dataset that has no row revisions, and can still spare a follower from reading all of it again.</summary>
internal interface IChangesByDay
{
    /// <summary>
    /// Windows that end before this local day are as they were at the revision. Null when nothing has changed.
    /// </summary>
    DateOnly? FirstChangedDay(long afterRevision);
}
