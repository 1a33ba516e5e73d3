using System.Globalization;

namespace LiveInsight.Sources;

/// <summary>
/// Positions that matter only while a retry can come, such as an <c>Idempotency-Key</c>'s. This forgets them
/// afterwards.
/// </summary>
internal sealed class PassingPositions(IDeliveries deliveries, SourceSettings settings, TimeProvider time) : IWorker
{
    private const string Prefix = "passing:";
    private const int TimeDigits = 18;

    public string Name => "idempotency keys";

    public static string Source(string name) => Prefix + name;

    /// <summary>The time comes first, so that marks sort by age.</summary>
    public static string Mark(DateTimeOffset written, string content) =>
        EventTime.Micros(written).ToString($"D{TimeDigits}", CultureInfo.InvariantCulture) + content;

    public static (DateTimeOffset Written, string Content) Parse(string mark) =>
        (EventTime.At(long.Parse(mark.AsSpan(0, TimeDigits), CultureInfo.InvariantCulture)), mark[TimeDigits..]);

    public async Task RunAsync(CancellationToken cancel)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMinutes(10), time);
        while (await timer.WaitForNextTickAsync(cancel))
        {
            try
            {
                deliveries.ForgetPositions(Prefix, Mark(time.GetUtcNow() - settings.KeepKeys, ""));
            }
            catch (StoreUnavailableException)
            {
                // The next round forgets these too.
            }
        }
    }
}
