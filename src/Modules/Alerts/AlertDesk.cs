namespace LiveInsight.Alerts;

internal sealed class AlertDesk(
    IStore store, LifeCycle lifeCycle, RuleList rules, IReferenceData reference, TimeProvider time)
{
    private const string MostPressingFirst =
        "ORDER BY resolved_at DESC NULLS FIRST, acknowledged_at IS NOT NULL, is_notified DESC, "
        + "severity DESC, alert_id DESC";

    private static readonly string[] Columns =
    [
        "id", "rule", "severity", "state", "subject", "message", "opened_at", "store", "expected", "actual", "notified",
        "acknowledged_at", "acknowledged_by", "resolved_at", "resolution",
    ];

    /// <summary>
    /// Open ones first, the critical and then the newest at the top. The filters name dimensions of the <c>alerts</c>
    /// dataset.
    /// </summary>
    public ResultTable List(IReadOnlyList<Filter> where, int limit)
    {
        AlertsDataset.Check(where);
        var rest = FormattableString.Invariant(
            $"{AlertsDataset.Narrowing(where)} {MostPressingFirst}{(where.Count == 0 ? $" LIMIT {limit}" : "")}");
        return Describe(
            AlertsDataset.Facts.Where(store.Read(reader => AlertTable.Load(reader, rest)), where).Take(limit));
    }

    /// <summary>Says that someone is dealing with it. Gives its row.</summary>
    public ResultTable Acknowledge(long id, Caller caller) => Amend(id, caller, alert => alert.State == Alert.Open
        ? new Change(alert with { AcknowledgedAt = time.GetUtcNow(), AcknowledgedBy = caller.Name }, Tell: false)
        : null);

    /// <summary>Closes it by hand. Gives its row.</summary>
    public ResultTable Resolve(long id, Caller caller) =>
        Amend(id, caller, alert =>
            alert.IsActive
                ? lifeCycle.Resolve(alert, $"{alert.Finding.Subject}: resolved by hand ({caller.Name}).")
                : null);

    /// <summary>Each rule in plain words, with its limits as tuned.</summary>
    /// <param name="days">Also counts the alerts that each would have raised in the last so many days of sales.</param>
    public ResultTable Rules(int? days = null, CancellationToken cancel = default) => rules.Read(days, cancel);

    /// <summary>The messages that a subscriber kept refusing, newest first.</summary>
    public ResultTable Undelivered(int limit) => new(
        ["subscriber", "set_aside_at", "reason", "message"],
        store.Read(reader => reader.Query(
            "SELECT subscriber, set_aside_at, reason, body FROM undelivered ORDER BY set_aside_at DESC LIMIT $1",
            row => new object?[] { row.Text(0), EventTime.At(row.Whole(1)), row.Text(2), row.Text(3) },
            (long)limit)));

    /// <param name="amend">Gives null when the alert already is as asked.</param>
    private ResultTable Amend(long id, Caller caller, Func<Alert, Change?> amend) => Describe([store.Write(writer =>
    {
        var alert =
            AlertsDataset.Facts.Where(
                AlertTable.Load(writer, "alert_id = $1", id), caller.Limit(new Query(AlertTable.Topic)).Where)
            .FirstOrDefault()
            ?? throw new NotFoundException($"There is no alert {id}. 'liveinsight alerts' lists them.");
        var change = amend(alert);
        lifeCycle.Commit(writer, change is null ? [] : [change]);
        return change?.Alert ?? alert;
    })]);

    private ResultTable Describe(IEnumerable<Alert> alerts) => Describe(alerts, reference.Current);

    public static ResultTable Describe(IEnumerable<Alert> alerts, ReferenceSnapshot reference) =>
        new(Columns, [.. alerts.Select(alert =>
    {
        var (finding, zone) = (alert.Finding, AlertsDataset.ZoneOf(alert, reference));
        DateTimeOffset? Local(DateTimeOffset? instant) => instant is { } known ? zone.ToLocal(known) : null;

        return new object?[]
        {
            alert.IdText, alert.Rule, Alert.Spell(alert.Severity), alert.State, finding.Subject, finding.Message,
            Local(alert.OpenedAt),
            finding.Store, finding.Expected, finding.Actual, alert.IsNotified,
            Local(alert.AcknowledgedAt), alert.AcknowledgedBy, Local(alert.ResolvedAt), alert.Resolution,
        };
    })]);
}
