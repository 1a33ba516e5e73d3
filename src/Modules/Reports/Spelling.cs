using System.Globalization;

namespace LiveInsight.Reports;

/// <summary>Numbers for a person. A mail does not know its reader's language, so they are spelled in English.</summary>
internal static class Spelling
{
    public const string None = "–";
    public const char Up = '▲', Down = '▼';

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public static decimal? Amount(object? cell) =>
        cell is decimal or double or long or int ? Convert.ToDecimal(cell, Invariant) : null;

    public static double? Fraction(object? cell) => (double?)Amount(cell);

    public static string Number(object? cell) =>
        Amount(cell) is { } amount ? amount.ToString(amount % 1 == 0 ? "#,0" : "#,0.00", Invariant) : None;

    public static string Percent(object? cell) => Amount(cell)?.ToString("#,0.0%", Invariant) ?? None;

    public static string Change(double? change) => change is not { } fraction ? None
        : Math.Abs(fraction) < 0.0005 ? "0.0%"
        : $"{(fraction > 0 ? Up : Down)} {Percent(Math.Abs(fraction))}";

    public static string Money(object? cell, object? currency, bool isExact = true)
    {
        var sign = currency switch
        {
            "EUR" => "€",
            "GBP" => "£",
            "USD" => "$",
            "INR" => "₹",
            string code => $"{code}\u00A0",
            _ => "",
        };
        return Amount(cell) is { } amount
            ? $"{(amount < 0 ? "−" : "")}{sign}{Math.Abs(amount).ToString(isExact ? "#,0.00" : "#,0", Invariant)}"
            : None;
    }

    public static string Date(DateOnly date) => date.ToString("d MMM yyyy", Invariant);

    /// <summary><c>gross_profit</c> as "Gross profit". A change stands beside its measure, and needs no more.</summary>
    public static string Words(string name) => name switch
    {
        ResultTable.WindowStart => "From",
        _ when name.EndsWith("_change", StringComparison.Ordinal) => "Change",
        _ => char.ToUpperInvariant(name[0]) + name[1..].Replace('_', ' '),
    };

    /// <summary>A name from the data must not start a line that looks like ours, or move a terminal's cursor.</summary>
    public static string OneLine(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) || letter is '\u2028' or '\u2029' ? ' ' : letter));
}
