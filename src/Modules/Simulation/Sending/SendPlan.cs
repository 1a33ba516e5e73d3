namespace LiveInsight.Simulation.Sending;

/// <summary>Where events go and how fast. A command that sends registers one.</summary>
/// <param name="To">
/// An <c>http</c>, <c>https</c> or <c>tcp</c> address, a file's full path, or null for <paramref name="Out"/>.
/// </param>
internal sealed record SendPlan(string? To, TextWriter Out, Action<string> Tell)
{
    /// <summary>Sends to Kafka, in this format, in place of <see cref="To"/>.</summary>
    public MessageFormat? Kafka { get; init; }

    /// <summary>Null names each topic after its kind of event.</summary>
    public string? Topic { get; init; }

    /// <summary>Records a second.</summary>
    public double? Rate { get; init; }

    /// <summary>Seconds of event time for each real second.</summary>
    public double? Speed { get; init; }

    public bool ShiftsToNow { get; init; }
}

internal sealed record SimulationPlan(int Seed, IReadOnlyList<string> Scenarios, IReadOnlyList<string> Kinds)
{
    /// <summary>Days of history; null for a stream stamped with the time of sending.</summary>
    public int? Days { get; init; }

    /// <summary>The first day of the history; null makes it end now.</summary>
    public DateOnly? From { get; init; }

    /// <summary>Goes on in real time after the history.</summary>
    public bool IsLive { get; init; }

    public long? Count { get; init; }

    /// <summary>
    /// Generates from this Avro schema in place of the scenarios; see <see cref="IKafka.CreateGenerator"/>.
    /// </summary>
    public string? Schema { get; init; }
}

/// <param name="Skipped">Records of a replayed file that could not be read.</param>
/// <param name="Ledger">What the receiver made of them, where it says.</param>
internal sealed record SendReport(long Sent, long Skipped, Ledger? Ledger);
