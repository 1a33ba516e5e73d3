using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace LiveInsight.Access;

internal enum Role
{
    Ingest,
    Read,
    Admin,
}

/// <param name="Stores">Null for all.</param>
internal sealed record Key(string Name, Role Role, IReadOnlyList<string>? Stores, string Hash)
{
    /// <summary>A person chose it, so it may be guessable.</summary>
    public bool IsConfigured { get; init; }

    public string RoleName => Role.ToString().ToLowerInvariant();

    public bool Allows(Permission permission) =>
        (permission, Role) is (Permission.None, _) or (_, Role.Admin) or (Permission.Read, Role.Read) or (Permission.Ingest, Role.Ingest);
}

internal static class Secrets
{
    public static string New() => Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));

    /// <summary>What is stored has 256 random bits behind it, so a fast hash is enough, and a till pays nothing for it.</summary>
    public static string Hash(string secret) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));
}
