using static System.FormattableString;

namespace LiveInsight.Health;

/// <summary>A rule on one figure of a reading.</summary>
/// <param name="Describe">The figure in words, to follow "… is".</param>
internal sealed record HostRule(AlertRule Rule, HostMeasure Measure, string What, Func<double, string> Describe);

internal static class HealthRules
{
    // Fewer records than this say nothing about a rate.
    private const int LeastRecords = 50;

    private static readonly TimeSpan RejectSpan = TimeSpan.FromMinutes(5);

    /// <summary>The rules on the machine itself, which the guard also goes by.</summary>
    public static readonly IReadOnlyList<HostRule> Machine =
    [
        new(
            new("cpu-heat", "The processor is hot (°C)") { Warning = 70, Critical = 80, Hysteresis = 5 },
            HostMeasure.CpuCelsius, "The processor", Degrees),
        new(
            new("gpu-heat", "A graphics card is hot (°C)") { Warning = 75, Critical = 85, Hysteresis = 5 },
            HostMeasure.GpuCelsius, "The graphics card", Degrees),
        new(
            new("memory", "Memory is running short (% in use)")
            {
                Warning = 90,
                Critical = 95,
                Hysteresis = 5,
                For = TimeSpan.FromMinutes(1),
            },
            HostMeasure.Memory, "Memory", Full),
        new(
            new("disk", "The disk is filling up (% in use)")
            {
                Warning = 90,
                Critical = 95,
                Hysteresis = 2,
                For = TimeSpan.FromMinutes(1),
            },
            HostMeasure.Disk, "The data folder's disk", Full),
    ];

    private static readonly AlertRule ConsumerLag =
        new("consumer-lag", "Kafka has messages waiting that are not yet read")
        {
            Warning = 10_000,
            Critical = 1_000_000,
            Hysteresis = 5_000,
            For = TimeSpan.FromMinutes(2),
        };

    private static readonly AlertRule RejectRate =
        new("reject-rate", "Many of the last five minutes' records were rejected (%)")
        {
            Warning = 5,
            Critical = 25,
            Hysteresis = 2,
        };

    public static IEnumerable<AlertRule> All =>
        Machine.Select(rule => rule.Rule).Append(ConsumerLag).Append(RejectRate);

    /// <summary>What the newest reading says to each rule. A missing sensor says nothing.</summary>
    public static IEnumerable<(AlertRule Rule, Observation Observation)> Observe(
        string node, IReadOnlyList<Reading> recent)
    {
        var now = recent[^1];
        foreach (var (rule, measure, what, describe) in Machine)
        {
            if (now[measure] is { } value)
            {
                yield return (rule, new Observation(node, value, $"{what} on {node} is {describe(value)}."));
            }
        }

        // A process that has lost its partitions has no lag.
        var lag = now[HostMeasure.KafkaLag] ?? 0;
        yield return (ConsumerLag, new Observation(
            node, lag, Invariant($"{node} is {lag:N0} messages behind in Kafka.")));

        var (received, _, _, rejected) = recent.Where(earlier => now.At - earlier.At < RejectSpan)
            .Aggregate(default(Ledger), (sum, earlier) => sum + earlier.Ledger);
        yield return (RejectRate, new Observation(
            node,
            received < LeastRecords ? 0 : 100.0 * rejected / received,
            Invariant($"{node} rejected {rejected:N0} of {received:N0} records in the last five minutes.")));
    }

    private static string Degrees(double celsius) => Invariant($"at {celsius:0.#} °C");

    private static string Full(double percent) => Invariant($"{percent:0.#}% full");
}
