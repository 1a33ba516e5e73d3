using System.Security.Cryptography;
using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Sales;

/// <summary>Replaces staff names by codes, under a secret of the store's, when <c>hash_sellers</c> is set.</summary>
internal sealed class SellerHasher(byte[]? secret)
{
    private const string SecretState = "sales.seller_secret";

    public static SellerHasher Create(bool isOn, IStore store) =>
        new(!isOn ? null : Convert.FromHexString(store.Write(writer =>
    {
        var secret = writer.GetState(SecretState) ?? RandomNumberGenerator.GetHexString(64);
        writer.SetState(SecretState, secret);
        return secret;
    })));

    public void Apply(ColumnBatch lines)
    {
        if (secret is null || !lines.Has(Seller))
        {
            return;
        }

        var (codes, isHashed) = (new Dictionary<long, string>(), SuppliedFields.BitOf(Seller));
        for (var row = 0; row < lines.Count; row++)
        {
            if (lines[Seller, row] is not NameKey.Unknown and var name
                && (lines[SaleLine.Provenance, row] & isHashed) == 0)
            {
                codes[name] = codes.GetValueOrDefault(name)
                    ?? $"Seller {Convert.ToHexString(HMACSHA256.HashData(secret, BitConverter.GetBytes(name)), 0, 4)}";
                lines.SetName(Seller, row, codes[name]);
                lines[SaleLine.Provenance, row] |= isHashed;
            }
        }

        lines.Names.RemoveAll(codes.ContainsKey);
    }
}
