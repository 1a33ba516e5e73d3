using System.Numerics;
using System.Runtime.CompilerServices;

namespace LiveInsight.Core;

/// <summary>Numbers distinct 64-bit keys from 0, in order of first sight. About three times as fast as a dictionary.</summary>
internal sealed class KeyIndex
{
    private long[] keys;

    // Open addressing; a slot holds a key's number plus one.
    private int[] slots;
    private int shift;

    public KeyIndex(int expected = 64)
    {
        keys = new long[BitOperations.RoundUpToPowerOf2((uint)Math.Max(16, expected))];
        slots = new int[keys.Length * 2];
        shift = 64 - BitOperations.Log2((uint)slots.Length);
    }

    public int Count { get; private set; }

    public ReadOnlySpan<long> Keys => keys.AsSpan(0, Count);

    public static KeyIndex Of(ReadOnlySpan<long> keys)
    {
        var index = new KeyIndex();
        foreach (var key in keys)
        {
            index.Add(key);
        }

        return index;
    }

    /// <summary>Forgets the keys and keeps the memory.</summary>
    public void Clear()
    {
        Array.Clear(slots);
        Count = 0;
    }

    /// <summary>The key's number, which is the old <see cref="Count"/> if it is new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(long key)
    {
        var slot = SlotOf(key);
        return slots[slot] > 0 ? slots[slot] - 1 : Insert(slot, key);
    }

    /// <summary>The key's number, or -1.</summary>
    public int IndexOf(long key) => slots[SlotOf(key)] - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SlotOf(long key)
    {
        var slot = (int)(((ulong)key * 0x9E3779B97F4A7C15) >> shift);
        while (slots[slot] is > 0 and var number && keys[number - 1] != key)
        {
            slot = (slot + 1) & (slots.Length - 1);
        }

        return slot;
    }

    private int Insert(int slot, long key)
    {
        if (Count == keys.Length)
        {
            Array.Resize(ref keys, keys.Length * 4);
            slots = new int[keys.Length * 2];
            shift -= 2;
            for (var number = 0; number < Count; number++)
            {
                slots[SlotOf(keys[number])] = number + 1;
            }

            slot = SlotOf(key);
        }

        keys[Count] = key;
        slots[slot] = ++Count;
        return Count - 1;
    }
}
