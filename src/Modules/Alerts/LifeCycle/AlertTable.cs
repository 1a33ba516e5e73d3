using System.Text.Json;
using LiveInsight.Contracts;

namespace LiveInsight.Alerts;

internal static class AlertTable
{
    public const string Topic = "alerts";
    public const string Active = "resolved_at IS NULL";

    public static readonly Migrations Migrations = new("alerts", new Migration("""
        CREATE TABLE alerts (
            alert_id BIGINT, rule_name TEXT, severity BIGINT, subject_key TEXT, subject TEXT, store_name TEXT, message TEXT, figures TEXT,
            opened_at BIGINT, is_notified BIGINT, acknowledged_at BIGINT, acknowledged_by TEXT, resolved_at BIGINT, resolution TEXT);
        CREATE TABLE outbox (letter BIGINT, written_at BIGINT, kind TEXT, body TEXT);
        CREATE TABLE undelivered (subscriber TEXT, set_aside_at BIGINT, reason TEXT, body TEXT)
        """)
    {
        Indexes = ["alerts (alert_id)", "alerts (rule_name, resolved_at)", "outbox (letter)"],
    });

    private static readonly ColumnList List = new();
    private static readonly Column Id = List.Whole("alert_id");
    private static readonly Column Rule = List.Text("rule_name");
    private static readonly Column Severity = List.Whole("severity");
    private static readonly Column Key = List.Text("subject_key");
    private static readonly Column Subject = List.Text("subject");
    private static readonly Column Store = List.Text("store_name");
    private static readonly Column Message = List.Text("message");
    private static readonly Column Details = List.Text("figures");
    private static readonly Column OpenedAt = List.Whole("opened_at");
    private static readonly Column IsNotified = List.Whole("is_notified");
    private static readonly Column AcknowledgedAt = List.Whole("acknowledged_at", ColumnTraits.Optional);
    private static readonly Column AcknowledgedBy = List.Text("acknowledged_by");
    private static readonly Column ResolvedAt = List.Whole("resolved_at", ColumnTraits.Optional);
    private static readonly Column Resolution = List.Text("resolution");
    private static readonly TableSchema Schema = new("alerts", List.All);

    /// <param name="rest">A condition, and any order and limit.</param>
    public static List<Alert> Load(IStoreReader store, string rest, params object?[] parameters) =>
        store.Query($"SELECT {string.Join(", ", Schema.Columns)} FROM alerts WHERE {rest}", Read, parameters);

    public static void Save(IStoreWriter store, IReadOnlyList<Alert> alerts)
    {
        var rows = new ColumnBatch(Schema, alerts.Count);
        foreach (var alert in alerts)
        {
            var (row, finding) = (rows.AddRows(), alert.Finding);
            rows[Id, row] = alert.Id;
            rows.Texts(Rule)[row] = alert.Rule;
            rows[Severity, row] = (long)alert.Severity;
            rows.Texts(Key)[row] = finding.Key;
            rows.Texts(Subject)[row] = finding.Subject;
            rows.Texts(Store)[row] = finding.Store;
            rows.Texts(Message)[row] = finding.Message;
            rows.Texts(Details)[row] = JsonSerializer.Serialize(
                new Figures(finding.Expected, finding.Actual, finding.Causes), ResultFormats.Json);
            rows[OpenedAt, row] = EventTime.Micros(alert.OpenedAt);
            rows[IsNotified, row] = alert.IsNotified ? 1 : 0;
            rows[AcknowledgedAt, row] = alert.AcknowledgedAt is { } acknowledged
                ? EventTime.Micros(acknowledged)
                : Column.Missing;
            rows.Texts(AcknowledgedBy)[row] = alert.AcknowledgedBy;
            rows[ResolvedAt, row] = alert.ResolvedAt is { } resolved ? EventTime.Micros(resolved) : Column.Missing;
            rows.Texts(Resolution)[row] = alert.Resolution;
        }

        store.Execute($"DELETE FROM alerts WHERE {store.IsIn(Id, rows.Values(Id))}");
        store.Append(rows);
        store.Announce(Topic);
    }

    private static Alert Read(IRow row)
    {
        DateTimeOffset? Time(Column column) => row.IsNull(column.Index) ? null : EventTime.At(row.Whole(column.Index));

        var figures = JsonSerializer.Deserialize<Figures>(row.Text(Details.Index)!, ResultFormats.Json)!;
        var finding = new Finding(
            row.Text(Key.Index) ?? "", row.Text(Subject.Index) ?? "", row.Text(Store.Index),
            row.Text(Message.Index) ?? "")
        {
            Expected = figures.Expected,
            Actual = figures.Actual,
            Causes = figures.Causes,
        };
        return new Alert(
            row.Whole(Id.Index), row.Text(Rule.Index)!, (AlertSeverity)row.Whole(Severity.Index), finding,
            Time(OpenedAt)!.Value)
        {
            IsNotified = row.Whole(IsNotified.Index) == 1,
            AcknowledgedAt = Time(AcknowledgedAt),
            AcknowledgedBy = row.Text(AcknowledgedBy.Index),
            ResolvedAt = Time(ResolvedAt),
            Resolution = row.Text(Resolution.Index),
        };
    }

    private sealed record Figures(decimal? Expected, decimal? Actual, IReadOnlyList<AlertCause> Causes);
}
