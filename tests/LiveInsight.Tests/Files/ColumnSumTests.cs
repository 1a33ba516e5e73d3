namespace LiveInsight.Tests.Files;

public sealed class ColumnSumTests
{
    [Fact]
    public async Task A_field_is_read_from_a_sum_of_columns() =>
        (await Inspected.Of("Date,Paid,Fee - fixed,Extra\n2025-03-01,10.00,1.50,--\n2025-03-02,'-4.00,,0.25\n",
            "--map", "amount=Paid - Fee - fixed + Extra")).Has(2, 4.75m);

    [Fact]
    public async Task A_part_that_is_no_column_is_named() =>
        Assert.Contains("'Tipp'",
            (await Inspected.Of("Date,Total,Tip\n2025-03-01,10,1\n", "--map", "amount=Total - Tipp")).Refusal);

    [Fact]
    public async Task A_date_is_put_together_from_its_parts()
    {
        var inspected = await Inspected.Of("Y,M,D,Total\n2025,March,4,5\n2025.0,4,3,6\n", "--map", "time=Y + M + D");

        Assert.Equal(("2025-03-04 00:00:00", "2025-04-03 00:00:00"),
            (inspected.Total.Text("first"), inspected.Total.Text("last")));
    }

    [Theory]
    [InlineData("Date (UTC)", "2025-03-01 10:00:00 UTC")]
    [InlineData("created_utc", "2025-03-01 10:00:00 UTC")]
    [InlineData("Date (GMT+07:00)", "2025-03-01 03:00:00 UTC")]
    [InlineData("Date (PST)", "2025-03-01 18:00:00 UTC")]
    [InlineData("Date (Dutch)", "2025-03-01 10:00:00")]
    public async Task A_zone_in_the_name_of_a_column_holds_for_its_times(string name, string time) =>
        Assert.Equal(time, (await Inspected.Of($"{name},Total\n2025-03-01 10:00,5\n")).Total.Text("first"));
}
