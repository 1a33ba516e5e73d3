using System.ComponentModel.DataAnnotations;

namespace LiveInsight.Sources;

/// <summary>The <c>sources</c> section.</summary>
internal sealed class SourceSettings
{
    public IReadOnlyList<FileSourceSettings> Files { get; set; } = [];

    public IReadOnlyList<string> References { get; set; } = [];

    public IReadOnlyDictionary<string, FeedSettings> Feeds { get; set; } = new Dictionary<string, FeedSettings>();

    public IReadOnlyDictionary<string, SqlSourceSettings> Sql { get; set; } =
        new Dictionary<string, SqlSourceSettings>();

    public IReadOnlyDictionary<string, WebhookSettings> Webhooks { get; set; } =
        new Dictionary<string, WebhookSettings>();

    public ChangeSettings Changes { get; set; } = new();

    /// <summary>A file that has not changed for this long is taken to be finished.</summary>
    public TimeSpan Settle { get; set; } = TimeSpan.FromSeconds(5);

    /// <summary>A request's body, as sent and once unpacked.</summary>
    [Range(1, 1024)]
    public int MaxBodyMb { get; set; } = 64;

    /// <summary>How long an <c>Idempotency-Key</c> is remembered.</summary>
    public TimeSpan KeepKeys { get; set; } = TimeSpan.FromDays(1);
}

/// <summary>What any source can be told about reading its records.</summary>
internal class ReadingSettings
{
    public string? Layout { get; set; }

    public IReadOnlyDictionary<string, string> Map { get; set; } = new Dictionary<string, string>();

    public IReadOnlyDictionary<string, string> Set { get; set; } = new Dictionary<string, string>();

    public DateOrder? DateOrder { get; set; }

    public Zone? Timezone { get; set; }

    public SourceKind? Kind { get; set; }

    public ReadOptions Options => new()
    {
        Layout = Layout,
        Map = Map,
        Set = Set,
        DateOrder = DateOrder,
        IsReference = Kind == SourceKind.Reference,
        Kind = Kind switch
        {
            SourceKind.Sales => SaleLine.Schema,
            SourceKind.Sightings => Sighting.Schema,
            SourceKind.Counts => DoorCount.Schema,
            SourceKind.Stock => StockMovement.Schema,
            _ => null,
        },
    };
}

internal enum SourceKind
{
    Sales,
    Sightings,
    Stock,
    Counts,

    /// <summary>Stores, features, products, customers or an inventory.</summary>
    Reference,
}

internal sealed class FileSourceSettings : ReadingSettings
{
    [Required]
    public string Path { get; set; } = "";
}
