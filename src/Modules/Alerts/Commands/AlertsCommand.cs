using System.CommandLine;

namespace LiveInsight.Alerts;

internal sealed class AlertsCommand : ListingCommand
{
    private static readonly string[] Brief = ["id", "severity", "state", "rule", "opened_at", "message"];
    private static readonly string[] BriefRules = ["rule", "enabled", "description", "limit"];

    private readonly Option<string[]> where =
        Repeatable("--where", "dim=value", "Only alerts with this state, severity, rule or store.");
    private readonly Option<long?> acknowledge =
        new("--acknowledge") { Description = "Say that someone is dealing with this alert.", HelpName = "ID" };
    private readonly Option<long?> resolve =
        new("--resolve") { Description = "Close this alert by hand.", HelpName = "ID" };
    private readonly Option<bool> undelivered =
        new("--undelivered") { Description = "List the messages that a subscriber kept refusing." };
    private readonly Option<bool> rules = new("--rules") { Description = "List the rules and their limits." };
    private readonly Option<bool> backtest =
        new("--backtest") { Description = "List what the rules would have raised on stored history. Nobody is told." };
    private readonly Option<string> from =
        new("--from") { Description = "The backtest's first day.", HelpName = "DATE" };
    private readonly Option<string> to =
        new("--to") { Description = "The day after the backtest's last.", HelpName = "DATE" };

    public AlertsCommand()
        : base("alerts", "List alerts, the open ones first; or acknowledge or resolve one.") =>
        Array.ForEach<Option>([where, acknowledge, resolve, undelivered, rules, backtest, from, to], Add);

    public override IReadOnlyList<string> Examples =>
        ["alerts --where state=open", "alerts --where rule=low-stock --format csv", "alerts --acknowledge 12",
            "alerts --backtest --from 2025-01-01"];

    protected override ResultTable List(CommandContext context, int limit, CancellationToken cancel)
    {
        var (args, desk, caller) = (context.Args, context.Get<AlertDesk>(), new Caller("command line", null));
        var trial = new BacktestRequest
        {
            From = BacktestRequest.ParseDate(args.GetValue(from), "--from"),
            To = BacktestRequest.ParseDate(args.GetValue(to), "--to"),
            Where = Query.ParseFilters(args.GetValue(where) ?? []),
        };
        bool[] questions =
        [
            args.GetValue(acknowledge) is not null, args.GetValue(resolve) is not null, args.GetValue(undelivered),
            args.GetValue(rules), args.GetValue(backtest) || trial.Where.Count > 0,
        ];
        if (questions.Count(isAsked => isAsked) > 1)
        {
            throw new UsageException(
                "Give only one of --where, --acknowledge, --resolve, --undelivered and --rules. "
                + "--backtest takes --where.");
        }

        if ((trial.From ?? trial.To) is not null && !args.GetValue(backtest))
        {
            throw new UsageException("--from and --to go with --backtest.");
        }

        if (args.GetValue(undelivered) || args.GetValue(rules))
        {
            return args.GetValue(rules)
                ? Briefly(context, desk.Rules(cancel: cancel), BriefRules)
                : desk.Undelivered(limit);
        }

        var table = args.GetValue(acknowledge) is { } seen ? desk.Acknowledge(seen, caller)
            : args.GetValue(resolve) is { } over ? desk.Resolve(over, caller)
            : args.GetValue(backtest) ? context.Get<IAlertBacktest>().Run(trial, cancel)
            : desk.List(trial.Where, limit);
        return Briefly(context, table with { Rows = [.. table.Rows.Take(limit)] }, Brief);
    }

    /// <summary>Every column would not fit a terminal.</summary>
    private static ResultTable Briefly(CommandContext context, ResultTable table, string[] columns) =>
        context.Format == OutputFormat.Table
        ? new ResultTable(
            columns, [.. table.Rows.Select(row => Array.ConvertAll(columns, column => table.Cell(row, column)))])
        : table;
}
