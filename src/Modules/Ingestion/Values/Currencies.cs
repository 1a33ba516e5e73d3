namespace LiveInsight.Ingestion;

internal static class Currencies
{
    private static readonly HashSet<string> Codes = Words.Set(
        "USD EUR GBP JPY CNY INR CAD AUD NZD CHF SEK NOK DKK ISK PLN CZK HUF RON BGN TRY RUB UAH BRL MXN ARS CLP COP "
            + "PEN UYU ZAR NGN KES EGP MAD AED SAR QAR KWD ILS KRW HKD SGD TWD THB MYR IDR PHP VND PKR BDT LKR MMK XOF "
            + "XAF");

    // Null where several currencies share the sign.
    private static readonly Dictionary<string, string?> Signs = new(StringComparer.OrdinalIgnoreCase)
    {
        ["€"] = "EUR",
        ["Euro"] = "EUR",
        ["Euros"] = "EUR",
        ["£"] = "GBP",
        ["₹"] = "INR",
        ["₩"] = "KRW",
        ["₽"] = "RUB",
        ["₺"] = "TRY",
        ["₪"] = "ILS",
        ["₱"] = "PHP",
        ["₫"] = "VND",
        ["฿"] = "THB",
        ["₦"] = "NGN",
        ["₴"] = "UAH",
        ["R$"] = "BRL",
        ["US$"] = "USD",
        ["C$"] = "CAD",
        ["CA$"] = "CAD",
        ["A$"] = "AUD",
        ["AU$"] = "AUD",
        ["NZ$"] = "NZD",
        ["HK$"] = "HKD",
        ["S$"] = "SGD",
        ["MX$"] = "MXN",
        ["zł"] = "PLN",
        ["Kč"] = "CZK",
        ["Ft"] = "HUF",
        ["Rp"] = "IDR",
        ["RM"] = "MYR",
        ["円"] = "JPY",
        ["SFr"] = "CHF",
        ["원"] = "KRW",
        ["đ"] = "VND",
        ["VNĐ"] = "VND",
        ["руб"] = "RUB",
        ["TL"] = "TRY",
        ["RMB"] = "CNY",
        ["NT$"] = "TWD",
        ["S/"] = "PEN",
        ["Ksh"] = "KES",
        ["$"] = null,
        ["¥"] = null,
        ["￥"] = null,
        ["kr"] = null,
        ["Rs"] = null,
        ["Fr"] = null,
        ["R"] = null,
        ["元"] = null,
    };

    /// <summary>
    /// True for a currency's sign or code. The code is null for a sign such as $ that does not tell which.
    /// </summary>
    public static bool TryFind(ReadOnlySpan<char> text, out string? code) =>
        Signs.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text.TrimEnd('.'), out code)
        || Codes.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out code);

    /// <summary>
    /// A word of a column's name, as a <see cref="Letters.Key"/>, that only says which currency it is in.
    /// </summary>
    public static bool IsWord(string key) =>
        key is "euro" or "euros" or "dollar" or "dollars" or "rupiah" or "rs" or "rp" or "kr" or "tl" or "zl" or "руб"
        || (key.Length == 3 && Codes.Contains(key.ToUpperInvariant()));

    /// <summary>The currency that a column's name states, as in <c>Total (EUR)</c> or <c>price_gbp</c>.</summary>
    public static string? InName(string name) => name
        .Split([' ', '_', '(', ')', '[', ']', '/'], StringSplitOptions.RemoveEmptyEntries)
        .Skip(name.Length == 3 && name.All(char.IsAsciiLetterUpper) ? 0 : 1)
        .Select(word => TryFind(word.ToUpperInvariant(), out var code) ? code : null)
        .FirstOrDefault(code => code is not null);
}
