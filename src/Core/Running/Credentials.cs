using System.Net.Http.Headers;
using System.Text;
using System.Text.RegularExpressions;

namespace LiveInsight.Core;

/// <summary>A user name and password, as an address may hold them: <c>scheme://user:password@host</c>.</summary>
internal sealed partial record Credentials(string User, string? Password)
{
    /// <summary>The two as HTTP's basic authentication joins them.</summary>
    public string Joined => $"{User}:{Password}";

    public AuthenticationHeaderValue BasicHeader =>
        new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(Joined)));

    /// <summary>Null when the address holds none.</summary>
    public static Credentials? In(Uri address) =>
        Array.ConvertAll(address.UserInfo.Split(':', 2), Uri.UnescapeDataString) switch
        {
            [var user, var password] => new(user, password),
            [{ Length: > 0 } user] => new(user, null),
            _ => null,
        };

    /// <summary>Takes them out of every address in a message.</summary>
    public static string RemoveFrom(string message) => UserInfo().Replace(message, "://");

    public override string ToString() => User;

    [GeneratedRegex(@"://\S*@")]
    private static partial Regex UserInfo();
}
