using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace LiveInsight.Access;

internal static class Secrets
{
    public static string New() => Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));

    /// <summary>
    /// What is stored has 256 random bits behind it, so a fast hash is enough, and a till pays nothing for it.
    /// </summary>
    public static string Hash(string secret) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));
}
