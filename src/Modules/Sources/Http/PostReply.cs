using System.Text.Json.Serialization;

namespace LiveInsight.Sources;

/// <summary>The ledger of one request, with the first of its rejects and its warnings when it has any.</summary>
internal sealed record PostReply(long Received, long Accepted, long Duplicates, long Rejected)
{
    private const int MostListed = 20;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public long Replaced { get; private init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Reject>? Rejects { get; private init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Warnings { get; private init; }

    public static PostReply Nothing(IReadOnlyList<string> warnings) => Of(new Receipt(default, []), warnings);

    public static PostReply Of(Receipt receipt, IReadOnlyList<string> warnings) =>
        new(receipt.Ledger.Received, receipt.Ledger.Accepted, receipt.Ledger.Duplicates, receipt.Ledger.Rejected)
        {
            Replaced = receipt.Ledger.Replaced,
            Rejects = receipt.Rejects.Count > 0 ? [.. receipt.Rejects.Take(MostListed)] : null,
            Warnings = warnings.Count + receipt.Notes.Count > 0
                ? [.. warnings.Concat(receipt.Notes).Take(MostListed)]
                : null,
        };
}
