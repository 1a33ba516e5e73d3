namespace LiveInsight.Alerts;

/// <summary>Notes in the store that sales were undone or changed, so that whichever process runs the rules reads them again.</summary>
internal sealed class SalesRewrites : IHistoryObserver
{
    private const string Edition = "alerts.sales_edition";

    public static string? EditionOf(IStoreReader store) => store.GetState(Edition);

    public void Rewritten(IStoreWriter store, EventSchema kind, DayRange days)
    {
        if (kind == SaleLine.Schema)
        {
            store.SetCounter(Edition, store.Announce(kind.Kind));
        }
    }
}
