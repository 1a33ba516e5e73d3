using System.Globalization;

namespace LiveInsight.Core;

/// <summary>What a period is compared with.</summary>
internal enum Baseline
{
    None,

    /// <summary>Last year where the data has it, else the period before, else nothing.</summary>
    Auto,
    Previous,
    LastYear,
}

/// <summary>Business days, both ends included.</summary>
internal readonly record struct DateSpan(DateOnly First, DateOnly Last)
{
    public int Length => Last.DayNumber - First.DayNumber + 1;

    public bool Holds(DateOnly day) => First <= day && day <= Last;

    public IEnumerable<DateOnly> Days() =>
        Enumerable.Range(First.DayNumber, Math.Max(0, Length)).Select(DateOnly.FromDayNumber);

    public static string Spell(DateOnly day, string form = "d MMM yyyy") =>
        day.ToString(form, CultureInfo.InvariantCulture);

    public override string ToString() =>
        First >= Last ? Spell(First, "ddd d MMM yyyy")
        : First.Year != Last.Year ? $"{Spell(First)} to {Spell(Last)}"
        : $"{Spell(First, First.Month == Last.Month ? "%d" : "d MMM")} to {Spell(Last)}";
}

/// <summary>Why a store is not like for like.</summary>
internal enum Absence
{
    Opened,
    Closed,

    /// <summary>It had no sales for a week or more, and then traded again.</summary>
    Paused,

    /// <summary>It should have traded lately, and nothing has arrived.</summary>
    Stopped,
}

/// <param name="Store">Null for the rows that name none.</param>
internal sealed record LeftOutStore(string? Store, Absence Reason);

/// <param name="End">The minute after its last sale, on its own clock.</param>
internal sealed record StoreEnd(string Store, DateTime End);

/// <summary>The days on which a dataset has something, and how it ends.</summary>
/// <param name="Days">Rising.</param>
internal sealed record DataExtent(IReadOnlyList<DateOnly> Days, DateOnly Today)
{
    /// <summary>The usual number of days from one to the next: 7 for a weekly report.</summary>
    public int Spacing { get; init; } = 1;

    /// <summary>False when its rows have only dates.</summary>
    public bool HasTimes { get; init; }

    /// <summary>The minute after the last row, when the last day is unfinished.</summary>
    public DateTimeOffset? CutAt { get; init; }

    /// <summary>The share of a usual day's trade that falls before <see cref="CutAt"/>.</summary>
    public decimal ShareOfLastDay { get; init; } = 1;

    /// <summary>
    /// The first day that is not known in full: an unfinished last day, or else the next usual trading day.
    /// </summary>
    public DateOnly Horizon { get; init; } = Today;

    /// <summary>The stores' clock against UTC on the last day.</summary>
    public TimeSpan Offset { get; init; }

    /// <summary>Sales that should be arriving and are not.</summary>
    public IReadOnlyList<StoreEnd> Stopped { get; init; } = [];

    public DateOnly First => Days.Count > 0 ? Days[0] : Today;

    public DateOnly Last => Days.Count > 0 ? Days[^1] : Today;

    /// <summary>It has reached the last week, so presets count from today and not from where it ends.</summary>
    public bool IsCurrent => Horizon.AddDays(7) > Today;
}

/// <summary>The two periods of a comparison. Queries that share one cover exactly the same times and stores.</summary>
/// <param name="Range">The preset; null for dates that were given.</param>
/// <param name="Days">As asked for, whether or not the data reaches its end.</param>
internal sealed record Comparison(string? Range, DateSpan Days, TimeBound From, TimeBound To, DataExtent Extent)
{
    /// <summary>The window that the period is the first part of, as a month to date is of a month.</summary>
    public Window? PartOf { get; init; }

    /// <summary>It starts where the data does, so "the period before" is each window's own.</summary>
    public bool IsUnbounded { get; init; }

    /// <summary>Never <see cref="Baseline.Auto"/>.</summary>
    public Baseline Baseline { get; init; }

    /// <summary>The days that are known, up to where the data ends.</summary>
    public DateSpan Known { get; init; }

    /// <summary>Cut like <see cref="Known"/>.</summary>
    public DateSpan? Before { get; init; }

    /// <summary>The time of day at which the last day of both periods is cut.</summary>
    public TimeOnly? CutAt { get; init; }

    /// <summary>The baselines whose period the data covers.</summary>
    public IReadOnlyList<Baseline> Available { get; init; } = [];

    /// <summary>Set when the periods hold different numbers of weeks, so that changes are per week.</summary>
    public (int Now, int Before)? Weeks { get; init; }

    /// <summary>Keeps the stores that are like for like, when that was asked for.</summary>
    public Filter? Kept { get; init; }

    public IReadOnlyList<LeftOutStore> LeftOut { get; init; } = [];

    /// <summary>The earlier period of each of these is cut where its own data ends.</summary>
    public IReadOnlyList<StoreEnd> Stopped { get; init; } = [];

    /// <summary>What a reader must know to trust the figures, in plain sentences.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public DateOnly First => Known.First;

    public DateOnly Last => Known.Last;

    /// <summary>"last year" or "the period before".</summary>
    public string Against => Baseline == Baseline.LastYear ? "last year" : "the period before";

    public string Words => Before is not { } before
        ? Known.ToString()
        : $"{Known} against {Against}, {before}"
            + (CutAt is { } cut ? $", both up to {cut.ToString("HH:mm", CultureInfo.InvariantCulture)}" : "");

    /// <summary>A bare code beside a figure reads like one more figure, so 14 is "Store 14".</summary>
    public static string NameOf(string dimension, string? value) =>
        string.IsNullOrEmpty(value) ? $"No {dimension}"
        : value.Length == 1 || value.All(char.IsAsciiDigit) || dimension == "sku"
            ? $"{(dimension == "sku" ? "SKU" : char.ToUpperInvariant(dimension[0]) + dimension[1..])} {value}"
        : value;
}
