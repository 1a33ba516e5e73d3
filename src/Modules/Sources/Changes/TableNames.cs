using System.Text.RegularExpressions;

namespace LiveInsight.Sources;

/// <summary>What the names of tables and keys say about how they belong together.</summary>
internal static partial class TableNames
{
    /// <summary><c>pos_orders</c> and <c>PosOrderHeader</c> are <c>posorder</c>.</summary>
    public static string Singular(string table) => Plural().Replace(Header().Replace(Bare(table), ""), "");

    /// <summary><c>order_id</c>, <c>OrderNo</c> and <c>id_order</c> are <c>order</c>.</summary>
    public static string Stem(string column) => Plural().Replace(KeyWord().Replace(Bare(column), ""), "");

    public static bool NamesLines(string table) => Lines().IsMatch(Bare(table));

    public static bool NamesOrders(string table) => Orders().IsMatch(Singular(table));

    public static bool NamesReferenceData(string table) => ReferenceData().IsMatch(Bare(table));

    /// <summary>As <c>order_id</c> does in <c>pos_order_lines</c>, and <c>order_line_id</c> does not.</summary>
    public static bool RefersToParent(string table, string column) =>
        Lines().Match(Bare(table)) is { Success: true } name
        && Stem(column) is { Length: > 2 } stem
        && Singular(name.Groups["parent"].Value).EndsWith(stem, StringComparison.Ordinal);

    /// <summary>Beside an order's number, a <c>transaction_id</c> is the card processor's.</summary>
    public static bool IsPaymentReference(string column) => Stem(column) is "transaction" or "txn" or "trans";

    public static bool IsIdLike(string column) => Bare(column).EndsWith("id", StringComparison.Ordinal);

    /// <summary>A key by such a name stands for one row, whereas a store or a receipt stands for many.</summary>
    public static bool NamesRow(string column) => RowId().IsMatch(Bare(column));

    public static bool NamesChangeTime(string column) => ChangeTime().IsMatch(Bare(column));

    public static bool NamesBirthday(string column) => Birthday().IsMatch(Bare(column));

    /// <summary>A column that takes its row out of the books when it is true or filled in.</summary>
    public static bool MarksVoid(string column) => VoidMark().IsMatch(Bare(column));

    private static string Bare(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    [GeneratedRegex("(?<=.{3})(header|head|hdr|master)s?$")]
    private static partial Regex Header();

    [GeneratedRegex("(?<=.{3})s$")]
    private static partial Regex Plural();

    [GeneratedRegex("^(id|fk)(?=.{3})|(?<=.{3})(uuid|guid|id|number|num|no|nr|key|ref|code|fk)$")]
    private static partial Regex KeyWord();

    [GeneratedRegex("^(?<parent>.*?)(lineitem|line|ligne|linea|regel|riga|righe|iten|position(en)?)s?$"
        + "|^(?<parent>.{3,}?)(item|detail|row|product)s?$")]
    private static partial Regex Lines();

    [GeneratedRegex("(order|sale|receipt|ticket|invoice|transaction|check|bill|basket"
        + "|commande|vente|pedido|venta|venda|factura|beleg|bon)$")]
    private static partial Regex Orders();

    [GeneratedRegex("^((product|item|article|customer|client|store|shop|user|employee|brand|supplier|location)s?"
        + "|categor(y|ies)|staff)$")]
    private static partial Regex ReferenceData();

    [GeneratedRegex("^(id|uuid|guid|pk|rowid|entityid|seq|position)$"
        + "|line(item)?(id|no|nr|num|number)?$|(detail|(order|sale)s?item)id$")]
    private static partial Regex RowId();

    [GeneratedRegex("birth|dob$|naiss|geburt|nacim|nasci|geboorte")]
    private static partial Regex Birthday();

    [GeneratedRegex("updat|modif|chang|edited|writedate|rowversion|^dateupd$")]
    private static partial Regex ChangeTime();

    [GeneratedRegex("^(is)?(void(ed)?|cancell?ed|deleted|removed)(at|on|flag)?$")]
    private static partial Regex VoidMark();
}
