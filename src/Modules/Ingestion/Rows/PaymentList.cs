using System.Globalization;
using System.Text.Json;

namespace LiveInsight.Ingestion;

/// <summary>Reads a record's nested list of payments into one <c>payment</c> cell.</summary>
internal static class PaymentList
{
    public const string Column = "payment";

    private static readonly string[] MethodKeys =
        ["method", "paymentmethod", "payment", "type", "paymenttype", "tender", "name"];
    private static readonly string[] AmountKeys = ["amount", "paid", "value", "total", "moneyamount"];

    public static bool IsNamed(string list) => list.Length is 7 or 8 && Letters.Key(list) is "payments" or "tenders";

    public static string CellOf(ref Utf8JsonReader json) => CellOf(JsonElement.ParseValue(ref json).EnumerateArray()
        .Where(payment => payment.ValueKind == JsonValueKind.Object)
        .Select(payment => payment.EnumerateObject()
            .Where(field => field.Value.ValueKind is JsonValueKind.String or JsonValueKind.Number)
            .Select(field => (field.Name, (string?)field.Value.ToString()))));

    public static string CellOf(IEnumerable<NestedRecord> payments) => CellOf(payments.Select(payment =>
        payment.Shape.Names.Zip(
            payment.Values, (name, value) => (name, Convert.ToString(value, CultureInfo.InvariantCulture)))));

    private static string CellOf(IEnumerable<IEnumerable<(string Name, string? Value)>> payments) =>
        SplitPayments.CellOf([.. payments.Select(payment => (Find(payment, MethodKeys), Find(payment, AmountKeys)))]);

    private static string? Find(IEnumerable<(string Name, string? Value)> payment, string[] keys) =>
        keys.SelectMany(key => payment.Where(field => Letters.Key(field.Name) == key))
            .Select(field => field.Value).FirstOrDefault(value => !string.IsNullOrEmpty(value));
}
