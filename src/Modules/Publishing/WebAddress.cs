namespace LiveInsight.Publishing;

/// <summary>The address of a service, kept apart from any password that was written into it.</summary>
/// <param name="Uri">Ends in a slash, so that relative paths keep a proxy's prefix.</param>
internal sealed record WebAddress(Uri Uri, Credentials? Credentials)
{
    public static WebAddress Parse(string text, string setting) =>
        Uri.TryCreate(text.Trim(), UriKind.Absolute, out var uri) && uri.Scheme is "http" or "https"
            ? new WebAddress(
                new($"{uri.Scheme}://{uri.Authority}{uri.AbsolutePath.TrimEnd('/')}/"), Credentials.In(uri))
            : throw new UsageException(
                $"{setting} is not a web address. Write it as http://host:port or https://host:port.");

    public override string ToString() => Uri.AbsoluteUri.TrimEnd('/');
}
