using System.Globalization;
using System.Text.Json;

namespace LiveInsight.Sources;

/// <summary>What reading the vendors' orders has in common.</summary>
internal static class OrderParts
{
    public const string Paid = "paid", Unpaid = "unpaid", Cancelled = "cancelled";

    public static string Required(this JsonElement json, string name) =>
        json.Text(name) ?? throw new InvalidDataException($"'{name}' is missing");

    public static decimal RequiredNumber(this JsonElement json, string name) =>
        json.Number(name) ?? throw new InvalidDataException($"'{name}' is missing");

    public static decimal Sum(this JsonElement json, string list, string name) =>
        json.Items(list).Sum(item => item.Number(name) ?? 0);

    /// <summary>A time with no offset is taken as UTC.</summary>
    public static DateTimeOffset? Instant(this JsonElement json, string name) => json.Text(name) switch
    {
        null => null,
        var text when DateTimeOffset.TryParse(
            text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time) => time,
        _ => throw new InvalidDataException($"'{name}' is not a time"),
    };

    public static string? Joined(IEnumerable<string?> names) =>
        string.Join(" + ", names.OfType<string>().Distinct()) is { Length: > 0 } joined ? joined : null;

    /// <summary>Divides a sum among lines by their amounts, to the cent, with what is left on the last.</summary>
    public static List<OrderLine> Share(List<OrderLine> lines, decimal sum, Func<OrderLine, decimal, OrderLine> give)
    {
        var weights = lines.Sum(line => Math.Abs(line.Amount));
        return lines.ConvertAll(line =>
        {
            var weight = Math.Abs(line.Amount);
            var share = weight == weights ? sum : Math.Round(sum * weight / weights, 2, MidpointRounding.AwayFromZero);
            (sum, weights) = (sum - share, weights - weight);
            return give(line, share);
        });
    }
}
