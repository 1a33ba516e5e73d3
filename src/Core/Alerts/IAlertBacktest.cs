namespace LiveInsight.Core;

/// <summary>Days of history. With nothing set, all of it.</summary>
internal sealed record BacktestRequest
{
    public DateOnly? From { get; init; }

    /// <summary>Exclusive.</summary>
    public DateOnly? To { get; init; }

    /// <summary>In place of <see cref="From"/>: so many days before the end.</summary>
    public int? Days { get; init; }

    /// <summary>On the dimensions of the <c>alerts</c> dataset.</summary>
    public IReadOnlyList<Filter> Where { get; init; } = [];

    public static DateOnly? ParseDate(string? text, string option) => string.IsNullOrEmpty(text) ? null
        : TimeBound.Parse(text, option) is { IsDate: true, Micros: > 0 } bound
            ? EventTime.Date(bound.Micros / EventTime.MicrosPerDay)
        : throw new UsageException($"{option} '{text}' is not a date after 1970. Write it as 2025-03-01.");
}

internal interface IAlertBacktest
{
    /// <summary>
    /// The alerts that stored history would have raised, the oldest first. Nothing is stored, and nobody is told.
    /// </summary>
    ResultTable Run(BacktestRequest request, CancellationToken cancel);
}

/// <summary>Register one as a singleton, and a backtest covers its rules too.</summary>
internal interface IAlertHistory
{
    IReadOnlyList<AlertRule> Rules { get; }

    /// <summary>The readings that each rule would have been given on some days, by rising time.</summary>
    IEnumerable<(DateTimeOffset At, AlertRule Rule, IReadOnlyList<Observation> Observations)> Replay(
        DayRange days, CancellationToken cancel);
}
