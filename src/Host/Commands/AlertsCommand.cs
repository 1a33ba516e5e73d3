using System.CommandLine;

namespace LiveInsight.Host;

internal sealed class AlertsCommand : ListingCommand
{
    private static readonly string[] Brief = ["id", "severity", "state", "rule", "opened_at", "message"];

    private readonly Option<string[]> where = Repeatable("--where", "dim=value", "Only alerts with this state, severity, rule or store.");
    private readonly Option<long?> acknowledge =
        new("--acknowledge") { Description = "Say that someone is dealing with this alert.", HelpName = "ID" };
    private readonly Option<long?> resolve = new("--resolve") { Description = "Close this alert by hand.", HelpName = "ID" };
    private readonly Option<bool> undelivered = new("--undelivered") { Description = "List the messages that a subscriber kept refusing." };

    public AlertsCommand()
        : base("alerts", "List alerts, the open ones first; or acknowledge or resolve one.") =>
        Array.ForEach<Option>([where, acknowledge, resolve, undelivered], Add);

    public override IReadOnlyList<string> Examples =>
        ["alerts --where state=open", "alerts --where rule=low-stock --format csv", "alerts --acknowledge 12"];

    protected override ResultTable List(CommandContext context, int limit)
    {
        var (desk, caller) = (context.Get<IAlertDesk>(), new Caller("command line", null));
        var filters = Query.ParseFilters(context.Args.GetValue(where) ?? []);
        var table =
            (context.Args.GetValue(acknowledge), context.Args.GetValue(resolve), context.Args.GetValue(undelivered), filters.Count) switch
            {
                (null, null, false, _) => desk.List(filters, limit),
                ({ } id, null, false, 0) => desk.Acknowledge(id, caller),
                (null, { } id, false, 0) => desk.Resolve(id, caller),
                (null, null, true, 0) => desk.Undelivered(limit),
                _ => throw new UsageException("Give only one of --where, --acknowledge, --resolve and --undelivered."),
            };

        // Every column would not fit a terminal.
        return context.Format == OutputFormat.Table && !context.Args.GetValue(undelivered)
            ? new ResultTable(Brief, [.. table.Rows.Select(row => Array.ConvertAll(Brief, column => table.Cell(row, column)))])
            : table;
    }
}
