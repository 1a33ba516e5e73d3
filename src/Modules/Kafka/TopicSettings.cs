namespace LiveInsight.Kafka;

internal sealed class TopicSettings
{
    public string? Layout { get; set; }

    public Dictionary<string, string> Map { get; set; } = [];

    public Dictionary<string, string> Set { get; set; } = [];

    public DateOrder? DateOrder { get; set; }

    /// <summary>The header of the topic's CSV lines.</summary>
    public List<string> Columns { get; set; } = [];

    /// <summary>The topic's own settings, over those of the command line.</summary>
    public ReadOptions Over(ReadOptions given) => given with
    {
        Layout = Layout ?? given.Layout,
        Map = Merge(Map, given.Map),
        Set = Merge(Set, given.Set),
        DateOrder = DateOrder ?? given.DateOrder,
    };

    private static Dictionary<string, string> Merge(
        Dictionary<string, string> own, IReadOnlyDictionary<string, string> given) =>
        own.UnionBy(given, pair => pair.Key, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(StringComparer.OrdinalIgnoreCase);
}
