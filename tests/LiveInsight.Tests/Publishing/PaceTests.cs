using LiveInsight.Publishing;
using Microsoft.Extensions.Time.Testing;

namespace LiveInsight.Tests.Publishing;

public sealed class PaceTests
{
    [Theory]
    [InlineData(40, 20, 3, 10)]
    [InlineData(40, 20, 30, 30)]
    [InlineData(20_000, 10_000, 30, 30)]
    [InlineData(30_000, 10_000, 30, 1000, 15_000)]
    [InlineData(120_000, 300, 30, 1000)]
    [InlineData(120_000, 300, 200, 1600)]
    [InlineData(120_000, 1000, 900, 5000)]
    public void A_publisher_follows_live_sales_closely_and_lets_a_backlog_go_first(
        int records, int inMs, int roundMs, int restMs, int perBatch = 40)
    {
        var (clock, received) = (new FakeTimeProvider(), 0L);
        PipelineFigures Intake() => Figures(received, waiting: 0) with { Batches = received / perBatch };
        var pace = new Pace(TimeSpan.FromMilliseconds(10), Intake, clock);
        received += records;
        clock.Advance(TimeSpan.FromMilliseconds(inMs));

        Assert.Equal(restMs, pace.RestAfter(TimeSpan.FromMilliseconds(roundMs)).TotalMilliseconds);
    }

    [Theory]
    [InlineData(0, 200, 1000)]
    [InlineData(9000, 1600, 100_000)]
    public async Task The_long_rest_ends_when_no_record_waits_any_more(int waiting, int leastMs, int mostMs)
    {
        var (clock, received) = (new FakeTimeProvider(), 0L);
        var pace = new Pace(TimeSpan.FromMilliseconds(10), () => Figures(received, waiting), clock);
        var started = clock.GetTimestamp();
        received = 120_000;

        // Without a synchronization context, moving the clock runs what waited for it.
        await Task.Run(() =>
        {
            for (var rest = pace.RestAsync(TimeSpan.FromMilliseconds(200), default); !rest.IsCompleted;)
            {
                clock.Advance(TimeSpan.FromMilliseconds(10));
            }
        });

        Assert.InRange(clock.GetElapsedTime(started).TotalMilliseconds, leastMs, mostMs);
    }

    private static PipelineFigures Figures(long received, long waiting) =>
        new() { Ledger = Ledger.Of(received, 0, 0), Waiting = waiting };
}
