using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LiveInsight.Core;

/// <summary>
/// Numbers distinct 64-bit keys from 0, in order of first sight. About three times as fast as a dictionary.
/// </summary>
internal sealed class KeyIndex
{
    private readonly Scratch? scratch;
    private long[] keys;

    // Open addressing; a slot holds a key's number plus one.
    private int[] slots;
    private int capacity;
    private int shift;

    /// <param name="scratch">Lends the memory, for an index that ends with it.</param>
    public KeyIndex(int expected = 64, Scratch? scratch = null)
    {
        this.scratch = scratch;
        (keys, slots) = Allocate((int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(16, expected)));
    }

    public int Count { get; private set; }

    public ReadOnlySpan<long> Keys => keys.AsSpan(0, Count);

    public static KeyIndex Of(ReadOnlySpan<long> keys)
    {
        var index = new KeyIndex();
        for (var next = 0; next < keys.Length; next++)
        {
            if (next == 0 || keys[next] != keys[next - 1])
            {
                index.Add(keys[next]);
            }
        }

        return index;
    }

    /// <summary>The key's number, which is the old <see cref="Count"/> if it is new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(long key)
    {
        var slot = SlotOf(key);
        return slots[slot] > 0 ? slots[slot] - 1 : Insert(slot, key);
    }

    /// <summary>Adds each key, and writes its number.</summary>
    public void Number(ReadOnlySpan<long> added, Span<int> numbers)
    {
        for (var next = 0; next < added.Length; next++)
        {
            numbers[next] = next > 0 && added[next] == added[next - 1] ? numbers[next - 1] : Add(added[next]);
        }
    }

    /// <summary>The key's number, or -1.</summary>
    public int IndexOf(long key) => slots[SlotOf(key)] - 1;

    /// <summary>The places in a column that hold one of the keys.</summary>
    public ReadOnlySpan<int> Find(ReadOnlySpan<long> column)
    {
        var places = new List<int>();
        for (var (next, isKnown) = (0, false); next < column.Length; next++)
        {
            isKnown = next > 0 && column[next] == column[next - 1] ? isKnown : IndexOf(column[next]) >= 0;
            if (isKnown)
            {
                places.Add(next);
            }
        }

        return CollectionsMarshal.AsSpan(places);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SlotOf(long key)
    {
        var slot = (int)(((ulong)key * 0x9E3779B97F4A7C15) >> shift);
        while (slots[slot] is > 0 and var number && keys[number - 1] != key)
        {
            slot = (slot + 1) & ((capacity * 2) - 1);
        }

        return slot;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Insert(int slot, long key)
    {
        if (Count == capacity)
        {
            Grow();
            slot = SlotOf(key);
        }

        keys[Count] = key;
        slots[slot] = ++Count;
        return Count - 1;
    }

    private void Grow()
    {
        var old = Keys;
        (keys, slots) = Allocate(capacity * 4);
        old.CopyTo(keys);
        for (var number = 0; number < Count; number++)
        {
            slots[SlotOf(keys[number])] = number + 1;
        }
    }

    private (long[] Keys, int[] Slots) Allocate(int size)
    {
        (capacity, shift) = (size, 63 - BitOperations.Log2((uint)size));
        if (scratch is null)
        {
            return (new long[size], new int[size * 2]);
        }

        var lent = scratch.Rent<int>(size * 2);
        lent.AsSpan(0, size * 2).Clear();
        return (scratch.Rent<long>(size), lent);
    }
}
