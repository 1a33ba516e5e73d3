namespace LiveInsight.Simulation;

/// <summary>What a simulation starts from. Equal worlds give equal events.</summary>
/// <param name="Start">The first minute of history.</param>
/// <param name="Launch">Where history ends and the live stream begins.</param>
internal sealed record World(long Seed, Region Region, DateTimeOffset Start, DateTimeOffset Launch)
{
    public const int UsualSensedDays = 28;

    /// <summary>Multiplies the number of shoppers.</summary>
    public double Busyness { get; init; } = 1;

    /// <summary>
    /// For the demo: things go wrong around <see cref="Launch"/>, orders are edited, and stores open, close and grow.
    /// </summary>
    public bool IsEventful { get; init; }

    /// <summary>The days before <see cref="Launch"/> that have sightings, which outnumber sales tenfold.</summary>
    public int SensedDays { get; init; } = UsualSensedDays;

    /// <summary>The days before <see cref="Start"/> that the demo loads later.</summary>
    public int OlderDays { get; init; }

    /// <summary>Goes before every transaction id.</summary>
    public string ReceiptPrefix { get; init; } = "";
}

/// <summary>A simulated business. <c>demo</c> and <c>simulate</c> find every subclass by themselves.</summary>
internal abstract class Scenario
{
    public static IReadOnlyList<Scenario> All { get; } =
    [
        .. typeof(Scenario).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(Scenario)) && !type.IsAbstract)
            .Select(type => (Scenario)Activator.CreateInstance(type)!)
            .OrderBy(scenario => scenario.Name, StringComparer.Ordinal),
    ];

    /// <summary>As in <c>simulate --scenario NAME</c>.</summary>
    public abstract string Name { get; }

    /// <summary>Top-level YAML sections for the demo's settings file.</summary>
    public virtual string Settings(World world) => "";

    /// <summary>Files that the settings name, such as a floor plan: the text of each by its name.</summary>
    public virtual IReadOnlyDictionary<string, string> Files(World world) => new Dictionary<string, string>();

    public virtual IEnumerable<ReferenceTable> References(World world) => [];

    /// <param name="devices">Writes the device of a sighting; null when nothing takes sightings.</param>
    public abstract IEventGenerator Begin(World world, IDeviceHasher? devices);
}

internal interface IEventGenerator
{
    /// <summary>
    /// Adds the events of a minute, each with its instant, in any order. It is called for every minute in turn.
    /// An event may lie after the minute, and is held back until its time.
    /// </summary>
    void Write(DateTimeOffset minute, Parcel parcel);
}
