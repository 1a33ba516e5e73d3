using System.Diagnostics.CodeAnalysis;

namespace LiveInsight.Core;

/// <summary>
/// The text of a batch's names, by their keys. Nearly all are in the store already and are never asked for,
/// so a text becomes a string only when it is.
/// </summary>
internal sealed class NameSet
{
    private const int FewestPooled = 1_000;

    private Scratch? scratch;
    private KeyIndex index = new(16);
    private (int Start, int Length)[] places = new (int, int)[16];
    private char[] letters = [];
    private int used;
    private string?[] strings = [];

    public int Count => index.Count;

    public ReadOnlySpan<long> Keys => index.Keys;

    public string this[long key] =>
        GetValueOrDefault(key) ?? throw new KeyNotFoundException($"The batch has no name {key}.");

    /// <summary>The first text of a key stands.</summary>
    public void Add(long key, ReadOnlySpan<char> text)
    {
        var known = index.Count;
        if (index.Add(key) == known)
        {
            Put(known, text);
        }
    }

    public void AddAll(NameSet other)
    {
        for (var number = 0; number < other.Count; number++)
        {
            Add(other.Keys[number], other.TextOf(number));
        }
    }

    public string? GetValueOrDefault(long key)
    {
        if (index.IndexOf(key) is not (>= 0 and var number))
        {
            return null;
        }

        if (number >= strings.Length)
        {
            Array.Resize(ref strings, places.Length);
        }

        return strings[number] ??= TextOf(number).ToString();
    }

    public bool TryGetValue(long key, [NotNullWhen(true)] out string? text) =>
        (text = GetValueOrDefault(key)) is not null;

    public void RemoveAll(Func<long, bool> isUnwanted)
    {
        var kept = Keys.ToArray().Where(key => !isUnwanted(key)).Select(key => (Key: key, Text: this[key])).ToList();
        Clear();
        kept.ForEach(name => Add(name.Key, name.Text));
    }

    /// <summary>Makes room in an empty set, so that it need not copy itself as it grows.</summary>
    public void Expect(int names)
    {
        if (letters.Length == 0 && Count == 0 && names >= FewestPooled)
        {
            scratch ??= new Scratch();
            (index, places, letters) =
                (new KeyIndex(names, scratch), scratch.Rent<(int, int)>(names), scratch.Rent<char>(names * 24));
        }
    }

    /// <summary>Also lets later sets use the memory.</summary>
    public void Clear()
    {
        (index, places, letters, used, strings) = (new KeyIndex(16), new (int, int)[16], [], 0, []);
        scratch?.Dispose();
    }

    private ReadOnlySpan<char> TextOf(int number) => letters.AsSpan(places[number].Start, places[number].Length);

    private void Put(int number, ReadOnlySpan<char> text)
    {
        places = number < places.Length ? places : Grown(places, number + 1);
        letters = used + text.Length <= letters.Length ? letters : Grown(letters, used + text.Length);
        places[number] = (used, text.Length);
        text.CopyTo(letters.AsSpan(used));
        used += text.Length;
    }

    private T[] Grown<T>(T[] items, int needed)
    {
        var larger = scratch?.Rent<T>(needed * 2) ?? new T[needed * 2];
        items.CopyTo(larger, 0);
        return larger;
    }
}
