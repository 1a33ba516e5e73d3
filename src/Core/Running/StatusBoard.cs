using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace LiveInsight.Core;

internal enum Condition
{
    Working,

    /// <summary>Something is wrong, and the server still does its main job.</summary>
    Degraded,

    /// <summary>The server is not ready.</summary>
    Down,
}

internal sealed record ComponentStatus(string Component, Condition Condition, string Detail, DateTimeOffset Since);

/// <summary>
/// How each part of this process is doing, for <c>/readyz</c> and the System page. Changes are logged once.
/// </summary>
internal sealed class StatusBoard(TimeProvider time, ILogger<StatusBoard> log)
{
    private readonly ConcurrentDictionary<string, ComponentStatus> statuses = new();

    public IReadOnlyList<ComponentStatus> All =>
        [.. statuses.Values.OrderBy(status => status.Component, StringComparer.Ordinal)];

    public ComponentStatus? Of(string component) => statuses.GetValueOrDefault(component);

    /// <param name="detail">For a person; never a secret.</param>
    public ComponentStatus Report(string component, Condition condition, string detail = "")
    {
        var before = Of(component);
        var since = before?.Condition == condition ? before.Since : time.GetUtcNow();
        var now = statuses[component] = new ComponentStatus(component, condition, detail, since);
        if (condition != (before?.Condition ?? Condition.Working))
        {
            Log(now);
        }

        return now;
    }

    /// <summary>Takes back a report of trouble, unless the component has reported something else since.</summary>
    public void Recover(ComponentStatus trouble)
    {
        var working = new ComponentStatus(trouble.Component, Condition.Working, "", time.GetUtcNow());
        if (statuses.TryUpdate(trouble.Component, working, trouble))
        {
            Log(working);
        }
    }

    public void Remove(string component) => statuses.TryRemove(component, out _);

    public void Clear() => statuses.Clear();

    private void Log(ComponentStatus change)
    {
        if (change.Condition == Condition.Working)
        {
            log.LogInformation("{Component} is working again.", change.Component);
        }
        else
        {
            log.LogWarning("{Component}: {Detail}", change.Component, change.Detail);
        }
    }
}
