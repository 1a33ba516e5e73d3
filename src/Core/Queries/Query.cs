using System.Globalization;

namespace LiveInsight.Core;

/// <summary>Rows whose dimension has one of the values. An empty value stands for unknown.</summary>
internal sealed record Filter(string Dimension, IReadOnlyList<string> Values);

/// <summary>A question to a dataset or view.</summary>
internal sealed record Query(string Name)
{
    public IReadOnlyList<string> By { get; init; } = [];

    public Window? Window { get; init; }

    public TimeBound? From { get; init; }

    /// <summary>Exclusive.</summary>
    public TimeBound? To { get; init; }

    /// <summary>A preset such as <c>last-week</c>, in place of <see cref="From"/> and <see cref="To"/>.</summary>
    public string? Range { get; init; }

    /// <summary>Adds <c>MEASURE_before</c> and <c>MEASURE_change</c> for each measure.</summary>
    public Baseline Compare { get; init; }

    /// <summary>Keeps the stores that traded through both periods.</summary>
    public bool LikeForLike { get; init; }

    /// <summary>
    /// What <see cref="IQueries.Compare"/> gave. It stands in for the bounds and the three words above.
    /// </summary>
    public Comparison? Periods { get; init; }

    public bool HasPeriods => Periods is not null || Range is not null || Compare != Baseline.None || LikeForLike;

    /// <summary>Leaves out these stores' sales from the given times on.</summary>
    public IReadOnlyList<StoreEnd> StoreEnds { get; init; } = [];

    /// <summary>All must hold.</summary>
    public IReadOnlyList<Filter> Where { get; init; } = [];

    /// <summary>Empty means the dataset's usual ones. Asking for fewer can be much faster.</summary>
    public IReadOnlyList<string> Measures { get; init; } = [];

    /// <summary>Keeps the rows with the largest <see cref="OrderBy"/>.</summary>
    public int? Top { get; init; }

    /// <summary>The measure that ranks rows; the first one by default.</summary>
    public string? OrderBy { get; init; }

    /// <summary>Refuses the query when it would work through more result rows than this.</summary>
    public int? MaxRows { get; init; }

    /// <summary>Adds the columns <c>revision</c> and, with a window, <c>final</c>.</summary>
    public bool WithRevisions { get; init; }

    /// <summary>
    /// Only rows changed after this revision, among them rows that have become empty (<c>lines</c> is 0).
    /// For views of a dataset that <see cref="IDataset.TracksRevisions"/>.
    /// </summary>
    public long? ChangedAfter { get; init; }

    /// <summary>Reads the words of the command line or of a URL.</summary>
    public static Query Parse(string name, Func<string, IReadOnlyList<string>> option)
    {
        string? Single(string key) => option(key) is [.., { Length: > 0 } last] ? last : null;
        string[] List(string key) =>
            [.. option(key).SelectMany(list =>
                list.ToLowerInvariant()
                    .Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)).Distinct()];

        return new Query(name)
        {
            By = List("by"),
            Measures = List("measures"),
            OrderBy = Single("order"),
            Window = Single("window") is { } window ? Window.Parse(window) : null,
            From = Single("from") is { } from ? TimeBound.Parse(from, "from") : null,
            To = Single("to") is { } to ? TimeBound.Parse(to, "to") : null,
            Range = Single("range")?.Trim().ToLowerInvariant(),
            Compare = Single("compare") is { } compare ? ParseBaseline(compare) : Baseline.None,
            LikeForLike = (Single("like_for_like") ?? Single("like-for-like")) is { } flag && ParseFlag(flag),
            Where = ParseFilters(option("where")),
            Top = Single("top") is { } top ? ParseTop(top) : null,
        };
    }

    /// <summary>Reads <c>dimension=value</c> pairs. A dimension named twice matches either value.</summary>
    public static IReadOnlyList<Filter> ParseFilters(IEnumerable<string> pairs) =>
    [
        .. pairs
            .Where(pair => pair.Length > 0)
            .Select(pair => pair.Split('=', 2) is [var dimension, var value]
                ? (Dimension: dimension.Trim().ToLowerInvariant(), Value: value)
                : throw new UsageException(
                    $"where '{pair}' has no '='. Write it as dimension=value, such as store=Harbour."))
            .GroupBy(pair => pair.Dimension, pair => pair.Value)
            .Select(group => new Filter(group.Key, [.. group])),
    ];

    private static Baseline ParseBaseline(string text) => text.Trim().ToLowerInvariant() switch
    {
        "none" => Baseline.None,
        "auto" => Baseline.Auto,
        "previous" => Baseline.Previous,
        "last-year" or "last_year" => Baseline.LastYear,
        _ => throw new UsageException(Nearest.Unknown("comparison", text, ["previous", "last-year", "auto", "none"])),
    };

    private static bool ParseFlag(string text) =>
        bool.TryParse(text, out var flag)
            ? flag
            : throw new UsageException($"like_for_like is '{text}'. Write true or false.");

    private static int ParseTop(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var top) && top > 0
            ? top
            : throw new UsageException($"top '{text}' is not a count. Give a whole number from 1.");
}
