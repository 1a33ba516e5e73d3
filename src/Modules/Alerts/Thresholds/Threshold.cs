using static System.FormattableString;

namespace LiveInsight.Alerts;

/// <summary>A user's limit on a measure of a view: each row is a subject.</summary>
internal sealed class Threshold
{
    // How long a window waits for stragglers before a low value is believed.
    private static readonly TimeSpan Watermark = TimeSpan.FromMinutes(1);

    private readonly IQueries queries;
    private readonly Query query;
    private readonly string measure;

    public Threshold(string name, ThresholdSettings settings, IQueries queries)
    {
        (this.queries, measure, Rule) = (queries, settings.Measure.ToLowerInvariant(), RuleOf(name, settings));
        var source = settings.View.ToLowerInvariant();
        var view = queries.Views.FirstOrDefault(each => each.Name == source) ?? new ViewDefinition(source, source, "");
        var dataset = queries.Datasets.FirstOrDefault(each => each.Name == view.Dataset)
            ?? throw Wrong(
                "view", settings.View,
                [.. queries.Datasets.Select(each => each.Name), .. queries.Views.Select(each => each.Name)]);
        query = new Query(dataset.Name)
        {
            By = settings.By.Count > 0
                ? [.. settings.By.Select(dimension => dimension.ToLowerInvariant()).Distinct()]
                : view.By,
            Window = settings.Window ?? view.Window,
            Where = [.. view.Where,
                .. settings.Where.Select(filter => new Filter(filter.Key.ToLowerInvariant(), filter.Value))],
            Measures = [dataset.Measures.Contains(measure)
                ? measure
                : throw Wrong("measure", settings.Measure, dataset.Measures)],
            MaxRows = 1_000_000,
        };
        if (query.By.Concat(query.Where.Select(filter => filter.Dimension)).Except(dataset.Dimensions)
            .FirstOrDefault() is { } unknown)
        {
            throw Wrong("dimension", unknown, dataset.Dimensions);
        }

        UsageException Wrong(string what, string typed, IEnumerable<string> valid) =>
            new($"alerts.thresholds.{name}: {Nearest.Unknown(what, typed, valid)}");
    }

    public AlertRule Rule { get; }

    public string Dataset => query.Name;

    /// <summary>
    /// A window with no rows is under any upper limit, but says nothing of a lower one: the store may be closed.
    /// </summary>
    public bool SeesEverySubject => query.Window is null || Rule.Breach == Breach.Above;

    public static AlertRule RuleOf(string name, ThresholdSettings settings)
    {
        if (name.Length > 64 || !name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_'))
        {
            throw new UsageException(
                $"alerts.thresholds: '{name}' cannot name a rule. Use up to 64 letters, digits, "
                + $"hyphens and underscores.");
        }

        if (settings is not ({ Above: { }, Below: null } or { Above: null, Below: { } })
            || settings.Critical < settings.Above
            || settings.Critical > settings.Below)
        {
            throw new UsageException(
                $"alerts.thresholds.{name} needs either above or below, "
                + $"and critical must not lie on the healthy side of that.");
        }

        var limit = settings.Above ?? settings.Below!.Value;
        var rule = new AlertRule(name.ToLowerInvariant(), $"{settings.Measure} of {settings.View}")
        {
            Breach = settings.Above is null ? Breach.Below : Breach.Above,
            Warning = limit,
            Critical = settings.Critical,
            Hysteresis = settings.Hysteresis ?? Math.Abs(limit) * 0.05,
            For = settings.For,
        };
        return rule with { CoolDown = settings.CoolDown ?? rule.CoolDown };
    }

    /// <param name="limit">As tuned.</param>
    public List<Observation> Read(double? limit, DateTimeOffset now, CancellationToken cancel)
    {
        var table = queries.Run(query with { From = query.Window is { } recent ? From(recent, now) : null }, cancel);
        var rows = table.Rows
            .Where(
                row => query.Window is null || IsJudged((DateTimeOffset)table.Cell(row, ResultTable.WindowStart)!, now))
            .ToList();
        if (rows.Count == 0 && query is { By.Count: 0, Window: not null } && Rule.Breach == Breach.Below
            && measure != "growth")
        {
            // Asked with no window, a dataset states its totals of nothing: no sales is a revenue of 0, and no average.
            table = queries.Run(query with
            {
                Window = null,
                From = TimeBound.Local(new DateOnly(1970, 1, 1)),
                To = TimeBound.Local(new DateOnly(1970, 2, 1))
            }, cancel);
            rows = [.. table.Rows];
        }

        // A subject's first observation is the one that counts, so of two windows the higher goes first.
        return [.. rows.Where(row => table.Cell(row, measure) is not null).Select(row => Observe(table, row, limit))
            .OrderByDescending(seen => seen.Value)];
    }

    /// <summary>Far enough back for the last finished window, on a boundary at which stored views can be cut.</summary>
    private static TimeBound From(Window window, DateTimeOffset now)
    {
        const long WidestOffset = 12 * 3600;
        var isWallClock = 900 % window.Seconds != 0;
        var start =
            window.Previous(window.Start((now - Watermark).ToUnixTimeSeconds() - (isWallClock ? WidestOffset : 0)));
        return new TimeBound(start * EventTime.MicrosPerSecond, isWallClock);
    }

    /// <summary>The last finished window is judged, and against an upper limit also those still running.</summary>
    private bool IsJudged(DateTimeOffset start, DateTimeOffset now)
    {
        var window = query.Window!;
        long Local(DateTimeOffset instant) => instant.ToUnixTimeSeconds() + (long)start.Offset.TotalSeconds;

        var lastFinished = window.Previous(window.Start(Local(now - Watermark)));

        // Yesterday's total must not keep an alert open all through today.
        return Rule.Breach == Breach.Above
            ? Local(start) >= (window.IsCalendar ? window.Start(Local(now - Watermark)) : lastFinished)
                && start <= now + Watermark
            : Local(start) == lastFinished;
    }

    private Observation Observe(ResultTable table, object?[] row, double? limit)
    {
        var value = Convert.ToDouble(table.Cell(row, measure), System.Globalization.CultureInfo.InvariantCulture);
        var names = table.Columns.Where(column => column != ResultTable.WindowStart && column != measure)
            .Select(column => (Column: column, Name: table.Cell(row, column) as string))
            .Where(cell => cell.Name is not null)
            .ToList();
        var subject = names.Count > 0 ? string.Join(", ", names.Select(cell => cell.Name)) : $"All {Dataset}";
        var window = table.Cell(row, ResultTable.WindowStart) is not DateTimeOffset start ? ""
            : query.Window!.IsCalendar ? Invariant($" in the {query.Window} of {start:yyyy-MM-dd}")
            : Invariant($" in the {query.Window} from {start:HH:mm}");

        // The currency is a column only once some row has one, and so is left out of an empty answer's key.
        var key = query.By.Count > 0 || Rule.Breach == Breach.Above
            ? names.Select(cell => $"{cell.Column}={cell.Name}\n")
            : [];
        return new Observation(
            subject, value,
            Invariant($"{subject}: {measure} is {value:#,0.####}{window}; the limit is {limit:#,0.####}."))
        {
            Key = Invariant($"{KeyHash.Of(string.Concat(key)):x}"),
            Store = table.Cell(row, "store") as string
                ?? query.Where.FirstOrDefault(filter => filter is { Dimension: "store", Values.Count: 1 })?.Values[0],
        };
    }
}
