namespace LiveInsight.Alerts;

/// <summary>
/// Alerts as a dataset, placed in time by their opening, so that they are queried and published like anything else.
/// </summary>
internal sealed class AlertsDataset(IStore store, IReferenceData reference) : IDataset
{
    public static readonly ViewDefinition[] Views =
    [
        new("alert-log", AlertTable.Topic, "Every alert, in the minute that it opened")
        {
            By = ["id", "rule", "severity", "state", "store", "subject", "message"],
            Window = Window.Minute,
        },
        new("alerts-by-rule", AlertTable.Topic,
            "Alerts by rule, severity and state") { By = ["rule", "severity", "state"] },
    ];

    public static readonly ListedFacts<Alert> Facts = new(
        [
            ("id", alert => alert.IdText), ("rule", alert => alert.Rule),
            ("severity", alert => Alert.Spell(alert.Severity)),
            ("state", alert => alert.State),
            ("store", alert => alert.Finding.Store), ("subject", alert => alert.Finding.Subject),
            ("message", alert => alert.Finding.Message),
            ("notified", alert => ResultFormats.Text(alert.IsNotified)),
        ],
        [
            ("alerts", alerts => alerts.Count),
            ("avg_minutes_to_resolve", alerts =>
                Finding.Number(alerts.Average(alert => (alert.ResolvedAt - alert.OpenedAt)?.TotalMinutes), places: 2)),
        ]);

    private static readonly Dictionary<string, string[]> Choices = new()
    {
        ["state"] = [Alert.Open, Alert.Acknowledged, Alert.Resolved],
        ["severity"] = ["warning", "critical"],
        ["notified"] = ["true", "false"],
    };

    public string Name => AlertTable.Topic;

    public IReadOnlyList<string> Dimensions => Facts.Dimensions;

    public IReadOnlyList<string> Measures => Facts.Measures;

    public static Zone ZoneOf(Alert alert, ReferenceSnapshot reference) =>
        reference.ZoneOf(NameKey.Of(SaleLine.Store, alert.Finding.Store));

    /// <summary>A mistyped filter would otherwise look like good news.</summary>
    public static void Check(IReadOnlyList<Filter> where)
    {
        foreach (var (dimension, values) in where)
        {
            if (!Facts.Dimensions.Contains(dimension))
            {
                throw new UsageException(Nearest.Unknown("dimension", dimension, Facts.Dimensions));
            }

            if (Choices.TryGetValue(dimension, out var choices)
                && values.Except(choices, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
            {
                throw new UsageException(Nearest.Unknown(dimension, unknown, choices));
            }
        }
    }

    /// <summary>
    /// A condition that spares reading the resolved alerts, which are nearly all of them, where the filters leave those
    /// out.
    /// </summary>
    public static string Narrowing(IReadOnlyList<Filter> where) =>
        where.Any(filter =>
            filter.Dimension == "state" && !filter.Values.Contains(Alert.Resolved, StringComparer.OrdinalIgnoreCase))
            ? AlertTable.Active
            : "TRUE";

    public ResultTable Run(Query query, CancellationToken cancel)
    {
        Check(query.Where);
        var snapshot = reference.Current;
        DateTimeOffset Opened(Alert alert) => ZoneOf(alert, snapshot).ToLocal(alert.OpenedAt);
        bool IsBefore(Alert alert, TimeBound bound) =>
            EventTime.Micros(bound.IsWallClock ? Opened(alert).DateTime : alert.OpenedAt.UtcDateTime) < bound.Micros;
        DateTimeOffset WindowStart(Alert alert)
        {
            var start = DateTime.UnixEpoch.AddSeconds(
                query.Window!.Start(EventTime.Micros(Opened(alert).DateTime) / EventTime.MicrosPerSecond));
            return query.Window.IsCalendar
                ? ZoneOf(alert, snapshot).ToInstant(start)
                : new DateTimeOffset(start.Ticks, Opened(alert).Offset);
        }

        var alerts = store.Read(reader => AlertTable.Load(reader, Narrowing(query.Where)), cancel)
            .Where(alert => (query.From is not { } from || !IsBefore(alert, from))
                && (query.To is not { } to || IsBefore(alert, to)));
        return Facts.Answer(query, alerts, query.Window is null ? null : WindowStart);
    }
}
