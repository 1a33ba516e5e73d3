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

/// <summary>How each part of this process is doing, for <c>/readyz</c> and the System page. Changes are logged once.</summary>
internal sealed class StatusBoard(TimeProvider time, ILogger<StatusBoard> log)
{
    private readonly ConcurrentDictionary<string, ComponentStatus> statuses = new();

    public IReadOnlyList<ComponentStatus> All => [.. statuses.Values.OrderBy(status => status.Component, StringComparer.Ordinal)];

    /// <param name="detail">For a person; never a secret.</param>
    public void Report(string component, Condition condition, string detail = "")
    {
        var before = statuses.GetValueOrDefault(component);
        var since = before?.Condition == condition ? before.Since : time.GetUtcNow();
        statuses[component] = new ComponentStatus(component, condition, detail, since);
        if (condition == (before?.Condition ?? Condition.Working))
        {
            return;
        }

        if (condition == Condition.Working)
        {
            log.LogInformation("{Component} is working again.", component);
        }
        else
        {
            log.LogWarning("{Component}: {Detail}", component, detail);
        }
    }

    public void Remove(string component) => statuses.TryRemove(component, out _);

    public void Clear() => statuses.Clear();
}
