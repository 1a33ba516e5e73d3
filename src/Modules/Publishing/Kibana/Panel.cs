namespace LiveInsight.Publishing;

internal enum Chart
{
    Metric,
    Line,
    StackedArea,
    StackedBar,
    Bar,
    Donut,
    Table,
    Heatmap,

    /// <summary>The world's countries, coloured by their names.</summary>
    CountryMap,

    /// <summary>
    /// A circle at the <see cref="IndexTemplate.Location"/> of each row. The only chart that is not Lens's.
    /// </summary>
    PointMap,
}

/// <summary>A number on a panel: one operation on a measure, or a ratio of two sums.</summary>
/// <param name="Operation">Lens's name for it.</param>
internal sealed record Figure(string Label, string Operation, string Field)
{
    /// <summary>The fields whose sums are added up to divide by; empty for a figure that is no ratio.</summary>
    public IReadOnlyList<string> Divisors { get; init; } = [];

    /// <summary>Scales a sum to one minute, however long the chart's steps become.</summary>
    public bool IsPerMinute { get; init; }

    public bool IsPercent { get; init; }

    public static Figure Sum(string label, string field) => new(label, "sum", field);

    /// <summary>For what must never be added up, such as a count of distinct people or a temperature.</summary>
    public static Figure Max(string label, string field) => new(label, "max", field);

    public static Figure Average(string label, string field) => new(label, "average", field);

    public static Figure Ratio(string label, string dividend, params string[] divisors) =>
        new(label, "sum", dividend) { Divisors = divisors };

    public static Figure Share(string label, string dividend, params string[] divisors) =>
        Ratio(label, dividend, divisors) with { IsPercent = true };
}

/// <param name="Width">Of the dashboard's 48 columns.</param>
internal sealed record Panel(Chart Chart, int Width, string Title, string View, params Figure[] Figures)
{
    /// <summary>Puts time on the horizontal axis, in steps of at least this: <c>1m</c>, <c>1h</c>, <c>1d</c>.</summary>
    public string? Every { get; init; }

    /// <summary>Each entry is one level of grouping; <c>store,currency</c> groups by the pair.</summary>
    public IReadOnlyList<string> By { get; init; } = [];

    /// <summary>For a ranking, whose title says so. Every other panel has room for all its groups.</summary>
    public int? Top { get; init; }

    /// <summary>A step with no rows is left out, where 0 would be false.</summary>
    public bool HasGaps { get; init; }

    public bool SmallestFirst { get; init; }

    /// <summary>In Kibana's query language.</summary>
    public string Where { get; init; } = "";
}

/// <param name="From">The start of the time range that it opens with.</param>
internal sealed record Dashboard(string Id, string Title, string Description, string From, params Panel[] Panels)
{
    public string To { get; init; } = "now";

    /// <summary>Views that have no window, which the time picker must not filter.</summary>
    public IReadOnlyList<string> Timeless { get; init; } = [];
}
