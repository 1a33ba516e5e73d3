using System.Globalization;
using System.Text.Json;

namespace LiveInsight.Tests.Forecasting;

/// <summary>Writes made-up sales histories, and reads forecasts of them.</summary>
internal static class Trade
{
    public static IEnumerable<DateOnly> Days(string first, string end, int step = 1)
    {
        for (var day = Date(first); day < Date(end); day = day.AddDays(step))
        {
            yield return day;
        }
    }

    public static DateOnly Date(string iso) => DateOnly.Parse(iso[..10], CultureInfo.InvariantCulture);

    public static DateOnly Start(this JsonElement row) => Date(row.Text("window_start")!);

    public static async Task Load(
        this Sandbox sandbox, string header, IEnumerable<FormattableString> lines, params string[] options)
    {
        var file = sandbox.Write(
            $"{Guid.NewGuid():N}.csv", string.Join('\n', lines.Select(FormattableString.Invariant).Prepend(header)));
        Assert.Equal(0, (await sandbox.Json(["ingest", file, .. options])).AsLedger().Rejected);
    }

    /// <summary>One line a day for each product that sells any, at 2 a unit.</summary>
    public static Task LoadUnits(
        this Sandbox sandbox, IEnumerable<DateOnly> days, Func<DateOnly, (string Product, int Units)[]> sold,
        params string[] options) =>
        sandbox.Load(
            "time,store,product,quantity,unit_price",
            days.SelectMany(day => sold(day)
                .Where(item => item.Units > 0)
                .Select(item => (FormattableString)$"{day:O}T12:00:00,Main,{item.Product},{item.Units},2")),
            options);
}
