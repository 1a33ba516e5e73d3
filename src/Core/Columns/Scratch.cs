using System.Buffers;
using System.Runtime.CompilerServices;

namespace LiveInsight.Core;

/// <summary>
/// Arrays for whole batches. The shared pool would keep one of each size for every thread that ever ran a stage.
/// </summary>
internal static class Scratch<T>
{
    // The pool never shrinks, so what only an unusual query needs is left to the collector.
    private const int MostBytesKept = 16 << 20;

    public static readonly ArrayPool<T> Pool =
        ArrayPool<T>.Create(MostBytesKept / Unsafe.SizeOf<T>(), maxArraysPerBucket: 512);
}

/// <summary>
/// Lends arrays for one piece of work, and takes them all back at its end. Fresh pages cost more than the work on them.
/// </summary>
internal sealed class Scratch : IDisposable
{
    private Action? giveBack;

    /// <summary>At least so many items, which hold whatever they held before.</summary>
    public T[] Rent<T>(int count)
    {
        var array = Scratch<T>.Pool.Rent(count);
        giveBack += () => Scratch<T>.Pool.Return(array);
        return array;
    }

    public Span<T> Filled<T>(int count, T value)
    {
        var items = Rent<T>(count).AsSpan(0, count);
        items.Fill(value);
        return items;
    }

    public void Dispose()
    {
        giveBack?.Invoke();
        giveBack = null;
    }
}
