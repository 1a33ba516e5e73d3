using System.Net.Http.Headers;
using System.Text;

namespace LiveInsight.Publishing;

internal static class ElasticSecurity
{
    /// <summary>Null when no credentials are set.</summary>
    public static AuthenticationHeaderValue? Authorization(ElasticCredentials credentials, WebAddress address)
    {
        if (credentials.ApiKey?.Trim() is not { } key)
        {
            var login = credentials.Username is { } name ? new(name, credentials.Password) : address.Credentials;
            return login?.BasicHeader;
        }

        // The encoded form of a key never holds a colon or a space.
        var isEncoded = !key.Any(letter => letter is ':' or <= ' ' or > '~');
        return new("ApiKey", isEncoded ? key : Convert.ToBase64String(Encoding.UTF8.GetBytes(key)));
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
