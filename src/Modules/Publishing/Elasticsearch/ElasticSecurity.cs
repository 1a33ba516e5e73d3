using System.Net.Http.Headers;
using System.Text;

namespace LiveInsight.Publishing;

internal static class ElasticSecurity
{
    /// <summary>Null when no credentials are set.</summary>
    public static AuthenticationHeaderValue? Authorization(ElasticCredentials credentials, WebAddress address)
    {
        static string Base64(string text) => Convert.ToBase64String(Encoding.UTF8.GetBytes(text));

        // The encoded form of a key never holds a colon or a space.
        return credentials.ApiKey?.Trim() is { } key
            ? new("ApiKey", key.Any(letter => letter is ':' or <= ' ' or > '~') ? Base64(key) : key)
            : credentials.Username is { } name ? new("Basic", Base64($"{name}:{credentials.Password}"))
            : address.UserInfo.Length > 0 ? new("Basic", Base64(address.UserInfo))
            : null;
    }

    /// <summary>What a 401 means, and the mend.</summary>
    public static string ExplainUnauthorized(AuthenticationHeaderValue? sent, string section) => sent?.Scheme switch
    {
        null => $"asks for credentials, and none are set. Set {section}.api_key, "
            + $"or {section}.username and {section}.password.",
        "Basic" => "does not accept the credentials: the user name or the password is wrong.",
        _ => "does not accept the credentials: the API key is wrong, expired or revoked.",
    };

    /// <summary>Why a request got no reply, and the mend.</summary>
    public static string Explain(Exception error, string section) => error.GetBaseException() switch
    {
        OperationCanceledException or TimeoutException => "it did not answer in time.",
        System.Security.Authentication.AuthenticationException =>
            $"its certificate is not trusted. Check the host name, and set {section}.ca_file.",
        var cause => $"{cause.Message.TrimEnd('.')}. Check {section}.url, and that it is running.",
    };
}
