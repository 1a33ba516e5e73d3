using System.Globalization;
using System.Text.RegularExpressions;
using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Ingestion;

/// <summary>
/// Divides the lines of a transaction among its payment methods, in proportion to what each paid. A line becomes a row
/// for each method. The first keeps the units and whatever else is not money, and only it counts as a line.
/// </summary>
internal sealed partial class SplitPayments
{
    private static readonly Column[] Divided = [Amount, Tax, Discount];

    private static readonly Column[] Undivided =
    [
        .. SaleLine.Fields.Select(field => field.Column).Where(column => column.Kind == ColumnKind.Exact)
            .Except(Divided),
        .. OwnSums,
    ];

    // What the earlier lines of this transaction came to, so that rounding never adds up to a cent.
    private readonly decimal[] before = new decimal[Divided.Length];
    private (string? Transaction, string Cell) current = (null, "");
    private List<(string Method, decimal Paid)> tenders = [];

    /// <summary>A quick test for a cell such as <c>Cash: 40; Card: 50</c>.</summary>
    public static bool MayBeIn(ReadOnlySpan<char> cell) => cell.ContainsAny(":=(") && cell.ContainsAnyInRange('0', '9');

    /// <summary>The cell that stands for a nested list of payments.</summary>
    public static string CellOf(IReadOnlyList<(string? Method, string? Paid)> payments)
    {
        var named = payments.Where(payment => !string.IsNullOrWhiteSpace(payment.Method))
            .Select(payment =>
                (Method: Separators().Replace(Words.WithoutCardDigits(payment.Method).ToString(), " "), payment.Paid))
            .ToList();
        return named.DistinctBy(payment => payment.Method).Count() > 1
            && named.TrueForAll(payment => payment.Paid is not null)
            ? string.Join("; ", named.Select(payment => $"{payment.Method}: {payment.Paid}"))
            : string.Join(" + ", named.Select(payment => payment.Method).Distinct());
    }

    /// <summary>Divides the batch's last row, if the cell names several methods with their amounts.</summary>
    public void Divide(ColumnBatch batch, ReadOnlySpan<char> cell, long billed)
    {
        var row = batch.Count - 1;
        var transaction = batch.GetText(Transaction, row);
        if (transaction is null || transaction != current.Transaction || !cell.SequenceEqual(current.Cell))
        {
            current = (transaction, cell.ToString());
            tenders = Parse(current.Cell);
            Array.Clear(before);
        }

        if (tenders.Count < 2 || transaction is null)
        {
            return;
        }

        batch[Amount, row] = billed;
        batch[LineAmount, row] = batch[SaleLine.Type, row] == (long)SaleType.Return ? -Math.Abs(billed) : billed;
        var line = Array.ConvertAll(Divided, column => Exact.ToDecimal(batch[column, row]));
        for (var tender = 0; tender < tenders.Count; tender++)
        {
            var share = tender == 0 ? row : AddShare(batch, row);
            batch.SetName(Payment, share, NameText.Clean(Words.WithoutCardDigits(tenders[tender].Method)));
            for (var index = 0; index < Divided.Length; index++)
            {
                batch.Put(Divided[index], share,
                    Exact.From(ShareOf(before[index] + line[index], tender) - ShareOf(before[index], tender)));
            }
        }

        for (var index = 0; index < Divided.Length; index++)
        {
            before[index] += line[index];
        }
    }

    private static int AddShare(ColumnBatch batch, int line)
    {
        var share = batch.AddRow(batch, line);
        Array.ForEach(Undivided, column => batch.Put(column, share, column.Unset));
        batch.Put(Cost, share, batch[Cost, line] == Column.Missing && batch[UnitCost, line] == Column.Missing
            ? Column.Missing
            : 0);
        batch[Quantity, share] = 0;
        batch[IsShare, share] = 1;
        return share;
    }

    /// <summary>The largest first. Empty unless every part of the cell is a method and an amount.</summary>
    private static List<(string Method, decimal Paid)> Parse(string cell) =>
        Tenders().Match(cell) is { Success: true } match
        ?
        [
            .. match.Groups["method"].Captures.Zip(match.Groups["paid"].Captures)
                .GroupBy(tender => tender.First.Value.Trim(), StringComparer.OrdinalIgnoreCase)
                .Select(method => (Method: method.Key, Paid: method.Sum(tender => Paid(tender.Second.Value))))
                .Where(tender => tender.Paid > 0)
                .OrderByDescending(tender => tender.Paid),
        ]
        : [];

    private static decimal Paid(string number) =>
        Math.Abs(decimal.Parse(number.Replace(',', '.'), CultureInfo.InvariantCulture));

    [GeneratedRegex(
        @"^(?>(?<method>[^:=(;,|+\d][^:=(;,|]*)(?:[:=]\s*\p{Sc}?(?<paid>-?[0-9]{1,12}(?:[.,][0-9]{1,6})?)"
        + @"|\(\p{Sc}?(?<paid>-?[0-9]{1,12}[.,][0-9]{2})\))\s*(?:[;,|+]\s*|$))+$")]
    private static partial Regex Tenders();

    [GeneratedRegex("[:=(;,|+)]")]
    private static partial Regex Separators();

    /// <summary>The last method takes what rounding leaves.</summary>
    private decimal ShareOf(decimal whole, int tender)
    {
        decimal UpTo(int count) => count == tenders.Count
            ? whole
            : Math.Round(whole * (tenders.Take(count).Sum(one => one.Paid) / tenders.Sum(one => one.Paid)), 2,
                MidpointRounding.AwayFromZero);

        return UpTo(tender + 1) - UpTo(tender);
    }
}
