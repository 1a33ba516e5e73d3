namespace LiveInsight.Pipeline;

/// <summary>Has every module erase one person, and the views follow, in one transaction.</summary>
internal sealed class PersonEraser(IStore store, IEnumerable<IEraser> erasers, IEnumerable<IHistoryObserver> observers)
{
    /// <summary>Gives the number of events that were changed or removed.</summary>
    public long Erase(Person kind, string id) => store.Write(writer =>
    {
        var erasures = erasers.Select(eraser => eraser.Erase(writer, kind, id)).OfType<Erasure>().ToList();
        foreach (var erasure in erasures)
        {
            writer.Announce(erasure.Kind.Kind);
            foreach (var observer in observers)
            {
                observer.Rewritten(writer, erasure.Kind, erasure.Days);
            }
        }

        writer.Announce(Topics.Erasure);
        return erasures.Sum(erasure => erasure.Events);
    });
}
