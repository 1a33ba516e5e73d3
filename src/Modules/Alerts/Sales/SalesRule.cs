using LiveInsight.Contracts;
using static System.FormattableString;

namespace LiveInsight.Alerts;

/// <summary>The moment that a rule judges.</summary>
/// <param name="Rule">As tuned.</param>
/// <param name="Sigmas">How surprising a count must be before it is believed.</param>
/// <param name="IsRaised">Whether another rule has an alert open, by its subject's key.</param>
internal sealed record Round(
    ChainTrade Chain, DateTimeOffset Now, AlertRule Rule, double Sigmas, Func<AlertRule, string, bool> IsRaised)
{
    // Tills report a little late.
    public static readonly TimeSpan Grace = TimeSpan.FromMinutes(2);

    // The rules that look at hours do not go further back for a store's last batch.
    private static readonly TimeSpan OldestHours = TimeSpan.FromHours(12);

    /// <summary>
    /// The first slot whose sales are not all in: the running one, or for a store that reports in batches, its last.
    /// </summary>
    public int KnownUntil(StoreTrade store) => store.IsLiveAt(Now)
        ? store.SlotAt(Now - Grace)
        : Math.Clamp(store.SlotAt(EventTime.At(store.Newest.At)) + 1, store.Calendar.FirstRecentSlot + 1,
            store.SlotAt(Now - Grace));

    /// <summary>
    /// Where the hours that are judged end. A batch may have been cut in the middle of its last slot.
    /// </summary>
    public int End(StoreTrade store) =>
        store.IsLiveAt(Now) ? KnownUntil(store) : Math.Max(KnownUntil(store) - 1, store.SlotAt(Now - OldestHours));

    public Slots Last(StoreTrade store, int hours) => new(End(store) - (hours * Slots.PerHour), End(store));

    /// <summary>Null unless the value breaks one of the rule's limits.</summary>
    public AlertSeverity? SeverityOf(double value) => Finding.Of(Rule, new Observation("", value, "")).Severity;

    public bool IsClear(double value) => Finding.Of(Rule, new Observation("", value, "")).IsClear;
}

/// <summary>
/// A finding, and what completes it if it is about to be raised. That may read the store, so it is asked for only then.
/// </summary>
internal sealed record Verdict(Finding Finding, Func<Finding, Finding>? Complete = null);

/// <summary>
/// A rule that compares sales with what is usual. A subject that it gives no verdict on keeps any alert that it has.
/// </summary>
internal abstract class SalesRule(AlertRule rule, double sigmas)
{
    public AlertRule Rule { get; } = rule;

    public double Sigmas { get; } = sigmas;

    public abstract IEnumerable<Verdict> Judge(Round round);

    /// <summary>The key of every subject that it could judge at all.</summary>
    public virtual IEnumerable<string> Subjects(ChainTrade chain) => chain.Stores.Select(store => KeyOf(store));

    protected static string KeyOf(StoreTrade? store, PartTrade? part = null) =>
        Invariant($"{store?.Key:x}/{part?.Key:x}");

    /// <summary>A finding about a store or a part of it, whose message goes on from the subject.</summary>
    protected static Finding About(StoreTrade store, PartTrade? part, string predicate)
    {
        var subject = part is null ? store.Name ?? "The store"
            : store.Name is null ? part.Name : $"{part.Name} at {store.Name}";
        return new Finding(KeyOf(store, part), subject, store.Name, $"{subject} {predicate}");
    }

    /// <summary>Leaves out the hours before the store opened.</summary>
    protected static string During(StoreTrade store, Slots slots)
    {
        var first = Math.Max(
            slots.First, Array.FindIndex(store.Transactions, slots.First, slots.End - slots.First, count => count > 0));
        return Invariant($"from {store.Calendar.StartOf(first):HH:mm} to {store.Calendar.StartOf(slots.End):HH:mm}");
    }

    protected static string Money(StoreTrade store, double amount) =>
        Invariant($"{amount:#,0} {store.Currency}").TrimEnd();

    /// <summary>
    /// The middle of how the other stores stand against their own usual, but never above 1: their good day is not this
    /// one's fault.
    /// </summary>
    /// <param name="sorted">Every judged store's ratio, this one's too, in rising order.</param>
    protected static double? PeersOf(double own, List<double> sorted)
    {
        if (sorted.Count < 2)
        {
            return null;
        }

        var middle = (sorted.Count - 1) / 2;
        return Math.Min(1, sorted[own <= sorted[middle] ? middle + 1 : middle]);
    }

    protected static string AgainstPeers(double? peers) =>
        peers switch
        {
            null => "",
            >= 0.95 => " The other stores are trading as usual.",
            _ =>
            Invariant($" The other stores are at {peers * 100:0}% of their usual, which is allowed for.")
        };
}
