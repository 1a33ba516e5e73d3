using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace LiveInsight.Tests.Support;

/// <summary>Waits for something to come about. The limit is generous because it only ends a failing test.</summary>
internal static class Eventually
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(90);

    public static Task True(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        Equal(true, () => Task.FromResult(condition()), what);

    public static Task True(
        Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        Equal(true, condition, what);

    public static async Task Equal<T>(
        T expected, Func<Task<T>> actual, [CallerArgumentExpression(nameof(actual))] string what = "")
    {
        var clock = Stopwatch.StartNew();
        for (var pause = 10;
            await actual() is var last && !EqualityComparer<T>.Default.Equals(expected, last);
            pause = Math.Min(250, pause * 2))
        {
            Assert.True(clock.Elapsed < Limit, $"Waited in vain for {what} to be {expected}; it is {last}.");
            await Task.Delay(pause);
        }
    }
}
