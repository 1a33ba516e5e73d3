using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace LiveInsight.Views;

internal sealed class ViewEngine(
    IStore store, IReferenceData reference, IEnumerable<ViewDefinition> declared, TimeProvider time,
    ILogger<ViewEngine> log)
    : IViewEngine
{
    private readonly ConcurrentDictionary<string, FactViews> datasets = new();

    public IEnumerable<FactViews> Datasets => datasets.Values;

    public IFactViews For(Facts facts) => datasets.GetOrAdd(facts.Dataset, _ =>
    {
        var views = new FactViews(facts, StoredView.For(facts, declared), store, reference, time);
        views.FollowDeclaredSums(log);
        views.AddMissing(log);
        return views;
    });
}
