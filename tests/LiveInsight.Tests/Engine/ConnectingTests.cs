namespace LiveInsight.Tests.Engine;

/// <summary>What the clients of all outside services share.</summary>
public sealed class ConnectingTests
{
    [Theory]
    [InlineData("amqp://host/", null, null)]
    [InlineData("https://me@host/", "me", null)]
    [InlineData("postgres://a%3Ab:p%40ss:w%2Frd@host/shop", "a:b", "p@ss:w/rd")]
    [InlineData("mysql://:secret@host/shop", "", "secret")]
    public void Credentials_are_split_before_they_are_unescaped(string address, string? user, string? password)
    {
        var credentials = Credentials.In(new Uri(address));

        Assert.Equal((user, password), (credentials?.User, credentials?.Password));
        Assert.Equal(user, credentials?.ToString());
        Assert.DoesNotContain('@', Credentials.RemoveFrom($"Cannot reach {address} now"));
    }

    [Fact]
    public void Pauses_double_up_to_their_limit_however_long_the_outage_lasts()
    {
        var backoff = new Backoff(TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(5));

        Assert.Equal(
            [1, 2, 4, 5, 5], new long[] { 0, 1, 2, 3, 100_000 }.Select(n => backoff.PauseAfter(n).TotalSeconds));
    }
}
