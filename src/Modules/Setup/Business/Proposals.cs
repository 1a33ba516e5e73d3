using System.Globalization;
using System.Text.RegularExpressions;

namespace LiveInsight.Setup;

/// <param name="Sku">Null where the sales have only names.</param>
internal sealed record NotGoods(string? Sku, string? Product, string Kind, decimal Revenue, string? Currency);

/// <param name="Share">Of the transactions that name a customer.</param>
internal sealed record WalkIn(string Customer, long Transactions, double Share);

internal sealed record ProposalList(IReadOnlyList<NotGoods> Products, IReadOnlyList<WalkIn> Customers);

/// <summary>
/// Finds items that are probably not goods, and customer ids that probably stand for everyone. The owner decides.
/// </summary>
internal sealed partial class Proposals(IQueries queries, ReferenceEditor decided)
{
    private const int MostProposed = 20;
    private const int MostExamined = 50_000;

    // An id is no person when it has this share of the receipts, and this many times those of the fifth busiest id.
    private const double LeastShare = 0.05;
    private const int LeastLead = 10;
    private const int LeastTransactions = 20;

    public ProposalList Find(CancellationToken cancel) => new(Products(cancel), Customers(cancel));

    /// <summary>Only a name that says nothing else counts: a "delivery van toy" is goods.</summary>
    public static string? KindOf(string? name)
    {
        var words = Separators().Replace(name ?? "", " ").Trim().ToLowerInvariant();
        return Shipping().IsMatch(words) ? "shipping"
            : GiftCard().IsMatch(words) ? "gift card"
            : Fee().IsMatch(words) ? "fee"
            : null;
    }

    [GeneratedRegex(@"[^\p{L}]+")]
    private static partial Regex Separators();

    [GeneratedRegex(
        @"^((dotcom|standard|express|next day|local|home|international|extra|flat rate|uk) )?"
        + @"(postage|shipping|delivery|carriage|freight|p p)"
        + @"( (and )?(handling|packing|packaging|charges?|fees?|costs?))?$"
        + @"|^((gastos|costes?) de )?env[ií]o$|^(frais de (port|livraison)|livraison)$|^(versand(kosten)?|porto)$"
        + @"|^(spese di )?spedizione$|^(verzend|bezorg)kosten$|^(frete|portes|taxa de entrega|fragt|frakt)$")]
    private static partial Regex Shipping();

    [GeneratedRegex(
        @"\be?gift (card|voucher|certificate)s?( (gbp|usd|eur|top up|reload))?$"
        + @"|^(tarjeta|vale) (de )?regalo$|^(carte|bon|ch[eè]que) cadeau$"
        + @"|^(geschenk)?gutschein$|^(buono|carta) regalo$|^cadeaubon$|^(gavekort|presentkort)$")]
    private static partial Regex GiftCard();

    [GeneratedRegex(
        @"^(\w+ )?(fees?|surcharge|commission)$|^(service|bank|cover|packing|handling|card) charges?$"
        + @"|^(manual|discount|adjustment|adjust bad debt|rounding|gratuity|tips?|donation|samples)$"
        + @"|^(coperto|propina|pfand)$")]
    private static partial Regex Fee();

    [GeneratedRegex(
        @"^(0+|-1|9{4,}|guest|anonymous|unknown|none|n/a|cash( (sale|customer))?|walk[- ]?in( customer)?|laufkund\w+"
        + @"|consumidor final|p[uú]blico (en )?general|client de passage)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Nobody();

    private static decimal Number(object? cell) => Convert.ToDecimal(cell, CultureInfo.InvariantCulture);

    private List<NotGoods> Products(CancellationToken cancel)
    {
        var known = decided.Rows("products").Where(row => row.ContainsKey("kind"))
            .Select(row => row.GetValueOrDefault("sku") ?? row["product"])
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        var sold = queries.Run(
            new Query("sales") { By = ["sku", "product", "kind"], Measures = ["lines", "revenue"], Top = MostExamined },
            cancel);
        string? Text(object?[] row, string column) => sold.Cell(row, column) as string;

        // An item goes by its commonest name, since staff write notes such as "adjustment" on the lines of real goods.
        NotGoods? Judge(IEnumerable<object?[]> rows)
        {
            var usual = rows.MaxBy(row => Number(sold.Cell(row, "lines")))!;
            var (sku, product, currency) = (Text(usual, "sku"), Text(usual, "product"), Text(usual, "currency"));
            var sameCurrency = rows.Where(row => Text(row, "currency") == currency);
            return Text(usual, "kind") is null or "goods" && KindOf(product ?? sku) is { } kind
                ? new NotGoods(sku, product, kind, sameCurrency.Sum(row => Number(sold.Cell(row, "revenue"))), currency)
                : null;
        }

        return
        [
            .. sold.Rows
                .GroupBy(row => Text(row, "sku") ?? Text(row, "product") ?? "")
                .Where(item => !known.Contains(item.Key))
                .Select(Judge)
                .OfType<NotGoods>()
                .Where(item => item.Revenue != 0)
                .OrderByDescending(item => Math.Abs(item.Revenue))
                .Take(MostProposed),
        ];
    }

    private List<WalkIn> Customers(CancellationToken cancel)
    {
        var known =
            decided.Rows("customers").Select(row => row["customer"]).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var table = queries.Run(
            new Query("sales") { By = ["customer"], Measures = ["transactions"], Top = MostExamined }, cancel);
        var customers = table.Rows
            .Where(row => table.Cell(row, "customer") is string)
            .GroupBy(row => (string)table.Cell(row, "customer")!, row => (long)Number(table.Cell(row, "transactions")))
            .Select(customer => (Id: customer.Key, Transactions: customer.Sum()))
            .OrderByDescending(customer => customer.Transactions)
            .ToList();
        var all = Math.Max(1, customers.Sum(customer => customer.Transactions));
        var regular = customers.Count >= 5 ? customers[4].Transactions : all;
        bool StandsOut(long transactions) =>
            transactions >= Math.Max(LeastTransactions, regular * LeastLead) && transactions >= all * LeastShare;

        // In a shop that numbers its customers from 0, that id is as ordinary as the next.
        bool IsPlaceholder(string id, long transactions) =>
            Nobody().IsMatch(id) && (id.Any(char.IsLetter) || transactions > regular * 2);

        return
        [
            .. customers
                .Where(customer => !known.Contains(customer.Id))
                .Where(customer =>
                    StandsOut(customer.Transactions) || IsPlaceholder(customer.Id, customer.Transactions))
                .Take(MostProposed)
                .Select(customer =>
                    new WalkIn(customer.Id, customer.Transactions, (double)customer.Transactions / all)),
        ];
    }
}
