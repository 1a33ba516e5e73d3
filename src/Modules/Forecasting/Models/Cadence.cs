namespace LiveInsight.Forecasting.Models;

/// <summary>The lengths that the rules work with, counted in periods of one window.</summary>
/// <param name="Cycle">The short season: a week of days, else 1.</param>
/// <param name="Fast">The half-life of the memory that follows the latest level.</param>
/// <param name="Slow">The half-life of the memory that a forecast settles on further ahead.</param>
/// <param name="Near">How far around a period of last year its neighbours still say something about it.</param>
/// <param name="Trial">The least length of a backtest, where history allows.</param>
/// <param name="YearWeight">The rule's trust in last year's pattern, against the recent level.</param>
internal sealed record Cadence(
    Window Window, int Cycle, int Year, double Fast, double Slow, int Near, int Trial, double YearWeight)
{
    public static Cadence Day { get; } =
        new(Window.Day, Cycle: 7, Year: 364, Fast: 4, Slow: 21, Near: 14, Trial: 56, YearWeight: 0.5);

    public static Cadence Week { get; } =
        new(Window.Week, Cycle: 1, Year: 52, Fast: 2, Slow: 16, Near: 4, Trial: 13, YearWeight: 0.85);

    public static Cadence Month { get; } =
        new(Window.Month, Cycle: 1, Year: 12, Fast: 1.5, Slow: 6, Near: 2, Trial: 4, YearWeight: 0.8);

    /// <summary>How far back the memories reach.</summary>
    public int Memory => (int)(Slow * 3);

    public static Cadence Of(Window window) => Array.Find([Day, Week, Month], cadence => cadence.Window == window)
        ?? throw new UsageException($"A forecast cannot have the window {window}. Use day, week or month.");

    /// <summary>The first day of the period that holds a day.</summary>
    public long StartOf(long day) => Window.Start(day * EventTime.SecondsPerDay) / EventTime.SecondsPerDay;

    public long After(long start) => Window.Next(start * EventTime.SecondsPerDay) / EventTime.SecondsPerDay;
}
