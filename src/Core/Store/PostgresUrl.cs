using System.Data.Common;
using static LiveInsight.Core.DatabaseUrl;

namespace LiveInsight.Core;

/// <summary>Turns a <c>postgres://</c> address into Npgsql's options, for the store and for SQL sources.</summary>
internal static class PostgresUrl
{
    private static readonly Dictionary<string, UrlParameter> Parameters = new()
    {
        ["sslmode"] = OneOf("SSL Mode", new()
        {
            ["disable"] = "Disable",
            ["allow"] = "Allow",
            ["prefer"] = "Prefer",
            ["require"] = "Require",
            ["no-verify"] = "Require",
            ["verify-ca"] = "VerifyCA",
            ["verify-full"] = "VerifyFull",
        }),
        ["ssl"] = OneOf("SSL Mode", new() { ["true"] = "Require", ["require"] = "Require", ["false"] = "Disable" }),
        ["sslrootcert"] = TrustAuthority,
        ["sslcert"] = As("SSL Certificate"),
        ["sslkey"] = As("SSL Key"),
        ["sslpassword"] = As("SSL Password"),
        ["sslnegotiation"] = As("SSL Negotiation"),
        ["channel_binding"] = As("Channel Binding"),
        ["gssencmode"] = As("GSS Encryption Mode"),
        ["connect_timeout"] = As("Timeout"),
        ["application_name"] = As("Application Name"),
        ["options"] = As("Options"),
        ["schema"] = As("Search Path"),
        ["user"] = As("Username"),
        ["password"] = As("Password"),
        ["host"] = As("Host"),
        ["port"] = As("Port"),
        ["dbname"] = As("Database"),

        // An address names one host, so there is none to choose among.
        ["target_session_attrs"] = Ignored,
        ["pgbouncer"] = Ignored,
        ["supa"] = Ignored,
        ["connection_limit"] = Ignored,
        ["pool_timeout"] = Ignored,
        ["uselibpqcompat"] = Ignored,
    };

    public static void Fill(DbConnectionStringBuilder options, DatabaseUrl url)
    {
        options["Host"] = url.Host;
        options["Port"] = url.Port ?? 5432;
        options["Database"] = url.Database;
        options["Username"] = url.User;
        options["Password"] = url.Password;
        options["GSS Encryption Mode"] = "Disable";
        url.Apply(options, Parameters);
    }

    /// <summary>As in libpq, <c>system</c> means the machine's authorities, and a full check.</summary>
    private static void TrustAuthority(DbConnectionStringBuilder options, string file)
    {
        if (file == "system")
        {
            options["SSL Mode"] = "VerifyFull";
        }
        else
        {
            options["Root Certificate"] = file;
        }
    }
}
