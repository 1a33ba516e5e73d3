using System.Globalization;

namespace LiveInsight.Core;

/// <summary>Numbers in the store's state. They go on rising when old rows are deleted.</summary>
internal static class Counters
{
    public static long? Counter(this IStoreReader store, string name) =>
        store.GetState(name) is { } text ? long.Parse(text, CultureInfo.InvariantCulture) : null;

    public static void SetCounter(this IStoreWriter store, string name, long value) =>
        store.SetState(name, value.ToString(CultureInfo.InvariantCulture));
}
