using static System.FormattableString;

namespace LiveInsight.Core;

/// <summary>What loading some records did to the store, or would do.</summary>
internal sealed class LoadEffect
{
    public Ledger Ledger { get; private set; }

    public RevenueChange Revenue { get; } = new();

    public List<string> Notes { get; } = [];

    public string? Refusal { get; private set; }

    public string Summary => Invariant(
        $"{Ledger.Accepted:N0} new, {Ledger.Duplicates:N0} already loaded, {Ledger.Replaced:N0} replaced. ")
            + Invariant($"Revenue moves by {Revenue}.");

    public void Add(Receipt receipt)
    {
        Ledger += receipt.Ledger;
        Revenue.Add(receipt.Revenue);
        Notes.AddRange(receipt.Notes);
        Refusal ??= receipt.Refusal;
    }
}
