using LiveInsight.Publishing;
using Microsoft.Extensions.Time.Testing;

namespace LiveInsight.Tests.Publishing;

public sealed class PaceTests
{
    [Theory]
    [InlineData(40, 20, 3, 10)]
    [InlineData(40, 20, 30, 30)]
    [InlineData(20_000, 10_000, 30, 30)]
    [InlineData(120_000, 300, 30, 1000)]
    [InlineData(120_000, 300, 200, 1600)]
    [InlineData(120_000, 1000, 900, 5000)]
    public void A_publisher_follows_live_sales_closely_and_lets_a_backlog_go_first(
        int records, int inMs, int roundMs, int restMs)
    {
        var (clock, received) = (new FakeTimeProvider(), 0L);
        var pace = new Pace(TimeSpan.FromMilliseconds(10), () => received, clock);
        received += records;
        clock.Advance(TimeSpan.FromMilliseconds(inMs));

        Assert.Equal(restMs, pace.RestAfter(TimeSpan.FromMilliseconds(roundMs)).TotalMilliseconds);
    }
}
