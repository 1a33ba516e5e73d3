namespace LiveInsight.Tests.Engine;

public sealed class NameSetTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1_000)]
    public void It_holds_what_a_dictionary_would(int expected)
    {
        var (random, names, naive) = (new Random(expected), new NameSet(), new Dictionary<long, string>());
        names.Expect(expected);
        for (var round = 0; round < 20_000; round++)
        {
            var (key, text) = (random.NextInt64(8_000), random.GetHexString(random.Next(1, 80)));
            names.Add(key, text);
            naive.TryAdd(key, text);
            Assert.Equal(naive.GetValueOrDefault(key / 2), names.GetValueOrDefault(key / 2));
        }

        names.RemoveAll(key => key % 3 == 0);
        Assert.Equal(naive.Where(name => name.Key % 3 != 0),
            names.Keys.ToArray().Select(key => KeyValuePair.Create(key, names[key])));
    }

    /// <summary>A reader asks for every row that it rejects while its batch is empty.</summary>
    [Fact]
    public void Expecting_names_again_takes_no_more_memory()
    {
        var names = new NameSet();
        names.Expect(8_000);
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var reject = 0; reject < 1_000; reject++)
        {
            names.Expect(8_000);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }
}
