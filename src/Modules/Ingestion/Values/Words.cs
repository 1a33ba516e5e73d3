using System.Text.RegularExpressions;

namespace LiveInsight.Ingestion;

/// <summary>What the words in cells mean, in any language of the <see cref="Lexicon"/>.</summary>
internal static partial class Words
{
    public static HashSet<string> Set(string words) => new(words.Split(' '), StringComparer.Ordinal);

    public static bool Is(Topic topic, ReadOnlySpan<char> cell) =>
        Lexicon.InCells(topic).ContainsKey(Letters.Key(cell));

    /// <summary>Empty, or what databases, spreadsheets and data frames write for that.</summary>
    public static bool IsBlank(ReadOnlySpan<char> cell) =>
        cell.Length <= 4 && cell is "" or "NULL" or "null" or "NaN" or "nan" or "N/A" or "n/a" or "#N/A" or "\\N"
            or "<NA>" or "NaT" or "--";

    /// <summary>Also the words that could be a name, but not a number or a time.</summary>
    public static bool IsBlankValue(ReadOnlySpan<char> cell) =>
        cell.Length <= 4 && (IsBlank(cell) || cell is "NA" or "None" or "-" or "–" or "—");

    /// <summary>What a spreadsheet or a database writes for a value that it could not work out.</summary>
    public static bool IsError(ReadOnlySpan<char> cell) =>
        cell is "ERROR" or "UNKNOWN" or "#VALUE!" or "#REF!" or "#DIV/0!" or "#NAME?" or "#NUM!" or "#ERROR!";

    public static SaleType? TypeOf(ReadOnlySpan<char> cell) => cell switch
    {
        "ORDER" or "sale" or "order" => SaleType.Sale,
        _ when IsBlankValue(cell) => SaleType.NotStated,
        _ => Is(Topic.CellSale, cell) ? SaleType.Sale : Is(Topic.CellReturn, cell) ? SaleType.Return : null,
    };

    public static bool IsBusinessDate(string columnKey) =>
        columnKey is "businessdate" or "businessday" or "tradingdate" or "tradingday" or "bizdate" or "dateofbusiness";

    public static bool? FlagOf(ReadOnlySpan<char> cell) => cell switch
    {
        "FALSE" or "false" => false,
        _ => Is(Topic.CellYes, cell) ? true : Is(Topic.CellNo, cell) ? false : null,
    };

    public static bool IsTotal(ReadOnlySpan<char> cell) =>
        cell.Length is >= 2 and <= 24 && !char.IsDigit(cell[0]) && Is(Topic.CellTotal, cell);

    /// <summary>Also <c>Total for March</c> and <c>Harbour total</c>.</summary>
    public static bool MentionsTotal(ReadOnlySpan<char> cell) =>
        IsTotal(cell) || (cell.Contains(' ')
            && (IsTotal(cell[..cell.IndexOf(' ')]) || IsTotal(cell[(cell.LastIndexOf(' ') + 1)..])));

    /// <summary>An e-mail address or a full name, where an id was expected.</summary>
    public static bool IsPerson(ReadOnlySpan<char> customer) =>
        customer.ContainsAny('@', ' ') && (customer.Contains('@') || !customer.ContainsAnyInRange('0', '9'));

    /// <summary>A cell for a message: short, and with nothing that could point to a person.</summary>
    public static string Shown(ReadOnlySpan<char> cell) =>
        Personal().Replace(cell[..Math.Min(cell.Length, 300)].ToString(), "…") is var text && text.Length > 60
            ? text[..60] + "…"
            : text;

    /// <summary><c>Visa ****1234</c> is <c>Visa</c>.</summary>
    public static ReadOnlySpan<char> WithoutCardDigits(ReadOnlySpan<char> payment) =>
        payment.ContainsAnyInRange('0', '9') && (payment.Length > 11 || payment.ContainsAnyExceptInRange('0', '9'))
            ? CardDigits().Replace(payment.ToString(), "")
            : payment;

    // An e-mail address, an IPv4 address, a MAC or IPv6 address, a card number.
    [GeneratedRegex(
        @"\S*@\S*|\b\d{1,3}(\.\d{1,3}){3}\b|\b[0-9a-f]{2}([:-][0-9a-f]{2}){5}\b|\b[0-9a-f]{4}(:[0-9a-f]{0,4}){2,7}|\b(\d{4}[ -]?){3}\d{3,7}\b", RegexOptions.IgnoreCase)]
    private static partial Regex Personal();

    [GeneratedRegex(@"[ (#:*•.-]*(ending( in)? |x{2,}[ x-]*)?\d{4}[\d *x-]*\)?",
        RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex CardDigits();
}
