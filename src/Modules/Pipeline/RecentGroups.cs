namespace LiveInsight.Pipeline;

/// <summary>
/// The group keys of one day, as a chain of Bloom filters at four bytes a key. It never misses a key, and wrongly
/// suspects about one in 30,000 for each link. A link knows the revision it began at, which narrows the look-up that
/// follows.
/// </summary>
internal sealed class RecentGroups
{
    private const int FirstLinkKeys = 1 << 10;
    private const int LargestLinkKeys = 1 << 20;

    private readonly List<Link> links = [];

    public long Bytes { get; private set; }

    /// <summary>A count that rises with use.</summary>
    public long LastUsed { get; set; }

    public void Add(long key, long revision)
    {
        if (links.Count == 0 || links[^1].IsFull)
        {
            links.Add(new Link(
                links.Count == 0 ? FirstLinkKeys : Math.Min(LargestLinkKeys, links[^1].Capacity * 4), revision));
            Bytes += links[^1].Capacity * 4L;
        }

        links[^1].Add(key);
    }

    /// <summary>The earliest revision that can have stored the key; null when none has.</summary>
    public long? EarliestRevisionOf(long key)
    {
        foreach (var link in links)
        {
            if (link.MayHold(key))
            {
                return link.FirstRevision;
            }
        }

        return null;
    }

    /// <summary>A key sets one bit in each of the eight words of one cache line.</summary>
    private sealed class Link(int capacity, long firstRevision)
    {
        private const int WordsPerBlock = 8;

        private readonly ulong[] words = new ulong[capacity / 2];
        private int count;

        public int Capacity { get; } = capacity;

        public long FirstRevision { get; } = firstRevision;

        public bool IsFull => count >= Capacity;

        public void Add(long key)
        {
            var block = BlockOf(key);
            for (var word = 0; word < WordsPerBlock; word++)
            {
                block[word] |= BitOf(key, word);
            }

            count++;
        }

        public bool MayHold(long key)
        {
            var block = BlockOf(key);
            for (var word = 0; word < WordsPerBlock; word++)
            {
                if ((block[word] & BitOf(key, word)) == 0)
                {
                    return false;
                }
            }

            return true;
        }

        // Keys are hashes already: the low 48 bits choose the eight bits, and the high 16 choose among at most 65,536
        // blocks.
        private static ulong BitOf(long key, int word) => 1UL << (int)(key >> (6 * word));

        private Span<ulong> BlockOf(long key) =>
            words.AsSpan((int)((ulong)key >> 48) * WordsPerBlock & (words.Length - 1), WordsPerBlock);
    }
}
