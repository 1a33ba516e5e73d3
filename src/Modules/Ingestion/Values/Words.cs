using System.Text.RegularExpressions;

namespace LiveInsight.Ingestion;

/// <summary>The words that stand in cells, as <see cref="Letters.Key"/>s.</summary>
internal static partial class Words
{
    private static readonly HashSet<string> Sales = Set(
        "sale sales order payment purchase invoice receipt sold charge regular normal s vente ventes commande facture paiement achat ticket "
        + "verkauf bestellung rechnung zahlung kauf umsatz beleg venta ventas pedido factura pago compra venda vendas fatura pagamento "
        + "vendita ordine fattura scontrino acquisto verkoop bestelling factuur betaling aankoop");

    private static readonly HashSet<string> Returns = Set(
        "return returns returned refund refunds refunded creditnote creditmemo salesreturn r retour remboursement avoir rembourse retoure "
        + "ruckgabe rueckgabe erstattung ruckerstattung gutschrift rucknahme storno devolucion reembolso abono notadecredito devolucao "
        + "estorno reso rimborso notadicredito terugbetaling creditnota creditfactuur teruggave");

    private static readonly HashSet<string> Totals = Set(
        "total totals grandtotal subtotal sum totalgeneral totaux soustotal summe gesamt gesamtsumme gesamtergebnis zwischensumme ergebnis "
        + "insgesamt totales suma totalgeral totais soma totale totali subtotale totalecomplessivo totalegenerale totaal subtotaal eindtotaal");

    private static readonly HashSet<string> Yes = Set("true t yes y 1 10 oui vrai ja wahr si verdadero sim verdadeiro vero waar");
    private static readonly HashSet<string> No = Set("false f no n 0 00 non faux nein falsch falso nao nee onwaar");

    public static HashSet<string> Set(string words) => new(words.Split(' '), StringComparer.Ordinal);

    /// <summary>Empty, or what databases, spreadsheets and data frames write for that.</summary>
    public static bool IsBlank(ReadOnlySpan<char> cell) =>
        cell.Length <= 4 && cell is "" or "NULL" or "null" or "NaN" or "nan" or "N/A" or "n/a" or "#N/A" or "\\N" or "<NA>" or "NaT" or "--";

    /// <summary>Also the words that could be a name, but not a number or a time.</summary>
    public static bool IsBlankValue(ReadOnlySpan<char> cell) =>
        cell.Length <= 4 && (IsBlank(cell) || cell is "NA" or "None" or "-" or "–" or "—");

    public static SaleType? TypeOf(ReadOnlySpan<char> cell) => cell switch
    {
        "ORDER" or "sale" or "order" => SaleType.Sale,
        _ when IsBlankValue(cell) => SaleType.NotStated,
        _ => Letters.Key(cell) is var key && Sales.Contains(key) ? SaleType.Sale : Returns.Contains(key) ? SaleType.Return : null,
    };

    public static bool IsBusinessDate(string columnKey) =>
        columnKey is "businessdate" or "businessday" or "tradingdate" or "tradingday" or "bizdate" or "dateofbusiness";

    public static bool? FlagOf(ReadOnlySpan<char> cell) => cell switch
    {
        "FALSE" or "false" => false,
        _ => Letters.Key(cell) is var key && Yes.Contains(key) ? true : No.Contains(key) ? false : null,
    };

    public static bool IsTotal(ReadOnlySpan<char> cell) =>
        cell.Length is >= 3 and <= 24 && !char.IsDigit(cell[0]) && Totals.Contains(Letters.Key(cell));

    /// <summary>Also <c>Total for March</c> and <c>Harbour total</c>.</summary>
    public static bool MentionsTotal(ReadOnlySpan<char> cell) =>
        IsTotal(cell) || (cell.Contains(' ') && (IsTotal(cell[..cell.IndexOf(' ')]) || IsTotal(cell[(cell.LastIndexOf(' ') + 1)..])));

    /// <summary>An e-mail address or a full name, where an id was expected.</summary>
    public static bool IsPerson(ReadOnlySpan<char> customer) =>
        customer.ContainsAny('@', ' ') && (customer.Contains('@') || !customer.ContainsAnyInRange('0', '9'));

    /// <summary>A cell for a message: short, and with nothing that could point to a person.</summary>
    public static string Shown(ReadOnlySpan<char> cell) =>
        Personal().Replace(cell[..Math.Min(cell.Length, 300)].ToString(), "…") is var text && text.Length > 60 ? text[..60] + "…" : text;

    /// <summary><c>Visa ****1234</c> is <c>Visa</c>.</summary>
    public static ReadOnlySpan<char> WithoutCardDigits(ReadOnlySpan<char> payment) =>
        payment.ContainsAnyInRange('0', '9') && (payment.Length > 11 || payment.ContainsAnyExceptInRange('0', '9'))
            ? CardDigits().Replace(payment.ToString(), "")
            : payment;

    // An e-mail address, an IPv4 address, a MAC or IPv6 address, a card number.
    [GeneratedRegex(@"\S*@\S*|\b\d{1,3}(\.\d{1,3}){3}\b|\b[0-9a-f]{2}([:-][0-9a-f]{2}){5}\b|\b[0-9a-f]{4}(:[0-9a-f]{0,4}){2,7}|\b(\d{4}[ -]?){3}\d{3,7}\b", RegexOptions.IgnoreCase)]
    private static partial Regex Personal();

    [GeneratedRegex(@"[ (#:*•.-]*(ending( in)? |x{2,}[ x-]*)?\d{4}[\d *x-]*\)?", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex CardDigits();
}
