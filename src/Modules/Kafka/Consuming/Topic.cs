using System.Text;

namespace LiveInsight.Kafka;

/// <summary>A topic that is read, and how its messages are understood.</summary>
internal sealed class Topic
{
    private readonly IStreamDecoders decoders;
    private readonly IChangeDecoders changes;
    private readonly ReadOptions options;
    private readonly string? header;

    public Topic(
        string name, TopicSettings settings, ReadOptions given, IStreamDecoders decoders, IChangeDecoders changes)
    {
        (Name, this.decoders, this.changes, options) = (name, decoders, changes, settings.Over(given));
        header = settings.Columns.Count > 0 ? ResultFormats.CsvLine([.. settings.Columns]) : null;
        CarriesSightings = "mall-sensors".Equals(options.Layout, StringComparison.OrdinalIgnoreCase)
            || options.Map.ContainsKey(Sighting.Device.Name);
        try
        {
            if (NewDecoder(null).Count > 0)
            {
                throw new UsageException("its columns are not understood. Check their names, or add a map.");
            }
        }
        catch (UsageException error)
        {
            throw new UsageException($"kafka.topics.{name}: {error.Message}");
        }
    }

    public string Name { get; }

    /// <summary>By its settings, or because one has come.</summary>
    public bool CarriesSightings { get; set; }

    /// <summary>A sale has come that no later message is meant to replace.</summary>
    public bool CarriesPlainSales { get; set; }

    public IChangeDecoder NewChangeDecoder(IStreamDecoder plain) => changes.Create(Name, options, plain);

    /// <param name="sentHeader">The last CSV header that came in the partition itself.</param>
    public IStreamDecoder NewDecoder(string? sentHeader)
    {
        var decoder = decoders.Create(options, messagesStandAlone: true);
        if ((sentHeader ?? header) is { } line)
        {
            decoder.Add(Encoding.UTF8.GetBytes(line), default);
        }

        return decoder;
    }
}
