using System.Data.Common;

namespace LiveInsight.Core;

/// <summary>Sets a driver's option from a parameter of an address.</summary>
/// <exception cref="ArgumentException">The parameter cannot have that value.</exception>
internal delegate void UrlParameter(DbConnectionStringBuilder options, string value);

/// <summary>
/// A database's address, as hosts hand it out: <c>scheme://user:password@host:port/name?parameter=value</c>.
/// </summary>
/// <param name="setting">Where it is written, for messages.</param>
internal sealed class DatabaseUrl(Uri url, string setting)
{
    /// <summary>For parameters that concern only other clients, such as the size of their pool.</summary>
    public static readonly UrlParameter Ignored = (_, _) => { };

    public string Host => url.IdnHost;

    public int? Port => url.Port > 0 ? url.Port : null;

    public string Database => Uri.UnescapeDataString(url.AbsolutePath.TrimStart('/'));

    public string? User => Credentials.In(url)?.User is { Length: > 0 } user ? user : null;

    public string? Password => Credentials.In(url)?.Password;

    /// <summary>Without the credentials, so fit for messages.</summary>
    public string Address => url.Authority + url.AbsolutePath;

    /// <summary>Passes the value on under the driver's keyword.</summary>
    public static UrlParameter As(string keyword) => (options, value) => options[keyword] = value;

    /// <summary>The same for a value from a list, whose case and punctuation do not matter.</summary>
    /// <param name="choices">Each choice, and the driver's word for it.</param>
    public static UrlParameter OneOf(string keyword, Dictionary<string, string> choices) => (options, value) =>
        options[keyword] = choices.FirstOrDefault(choice => Bare(choice.Key) == Bare(value)).Value
            ?? throw new ArgumentException(null, nameof(value));

    public void Apply(DbConnectionStringBuilder options, IReadOnlyDictionary<string, UrlParameter> parameters)
    {
        foreach (var pair in url.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            var parts = pair.Split('=', 2);
            var (name, value) = (parts[0], Uri.UnescapeDataString(parts.ElementAtOrDefault(1) ?? ""));
            var parameter = parameters.FirstOrDefault(known => Bare(known.Key) == Bare(name)).Value
                ?? throw new UsageException($"{setting}: {Nearest.Unknown("parameter", name, parameters.Keys)}");
            try
            {
                parameter(options, value);
            }
            catch (Exception error) when (error is ArgumentException or FormatException or OverflowException)
            {
                var mend = Bare(name) == "sslmode" ? " For a checked certificate, write sslmode=verify-full." : "";
                throw new UsageException($"{setting}: {name} cannot be '{value}'.{mend}");
            }
        }
    }

    private static string Bare(string word) => string.Concat(word.Where(char.IsLetterOrDigit)).ToLowerInvariant();
}
