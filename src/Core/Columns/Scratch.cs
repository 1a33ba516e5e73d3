using System.Buffers;

namespace LiveInsight.Core;

/// <summary>Arrays for whole batches. The shared pool would keep one of each size for every thread that ever ran a stage.</summary>
internal static class Scratch<T>
{
    public static readonly ArrayPool<T> Pool = ArrayPool<T>.Create(maxArrayLength: 1 << 22, maxArraysPerBucket: 512);
}
