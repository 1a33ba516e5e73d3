using LiveInsight.Contracts;

namespace LiveInsight.Core;

/// <summary>
/// Turns readings into alerts. Call it from a worker, never inside a <see cref="IStore.Write"/>, and keep calling while
/// a limit is broken. Readings that change nothing do not touch the store.
/// </summary>
internal interface IAlerts
{
    /// <summary>The rule with the user's settings applied.</summary>
    AlertRule Tuned(AlertRule rule);

    /// <param name="isComplete">
    /// These are all the subjects that there are, so the alerts of any others are resolved.
    /// </param>
    /// <param name="raised">Runs in the transaction that announces an alert.</param>
    void Observe(
        AlertRule rule, IReadOnlyList<Observation> observations, bool isComplete = false,
        Action<IStoreWriter, AlertRaised>? raised = null);
}
