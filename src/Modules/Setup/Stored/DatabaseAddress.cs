namespace LiveInsight.Setup;

internal static class DatabaseAddress
{
    private static readonly string[] ServerSchemes = ["postgres", "postgresql", "mysql", "mariadb", "sqlserver"];
    private static readonly string[] Parameters = ["sslmode", "trustServerCertificate"];

    /// <summary>
    /// An address may name files on this machine, such as certificates. Those belong in the settings file.
    /// </summary>
    public static void Check(string address)
    {
        if (!Uri.TryCreate(address, UriKind.Absolute, out var url) || !ServerSchemes.Contains(url.Scheme)
            || url.Host.Length == 0)
        {
            throw new UsageException(
                "This is not the address of a database server. Write it as postgres://user:password@host/name.");
        }

        // Left without them, a driver offers the server this process's own login, such as PGPASSWORD.
        if (url.UserInfo.Split(':', 2) is not [{ Length: > 0 }, { Length: > 0 }])
        {
            throw new UsageException("From the browser a database's address needs a user name and a password.");
        }

        var parameters = url.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries);
        if (!parameters.All(parameter => Parameters.Contains(parameter.Split('=')[0])))
        {
            throw new UsageException(
                "From the browser a database's address takes only sslmode and trustServerCertificate. "
                + "Put one with other parameters in the settings file.");
        }
    }
}
