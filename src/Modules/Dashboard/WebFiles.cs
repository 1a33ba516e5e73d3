using System.Text;

namespace LiveInsight.Dashboard;

/// <summary>The files under <c>Web/</c>, which are embedded in this assembly.</summary>
internal sealed class WebFiles
{
    private const string IndexName = "index.html";

    private readonly Dictionary<string, Lazy<WebFile>> files = typeof(WebFiles).Assembly.GetManifestResourceNames()
        .Where(name => name != IndexName)
        .ToDictionary(name => name.Replace('\\', '/'), name => new Lazy<WebFile>(() => new WebFile(name, Read(name))));

    public WebFiles()
    {
        var links = string.Join("\n  ", files.Keys.Order(StringComparer.Ordinal).Select(Link).OfType<string>());
        var page = Encoding.UTF8.GetString(Read(IndexName)).Replace("<!-- files -->", links, StringComparison.Ordinal);
        Index = new WebFile(IndexName, Encoding.UTF8.GetBytes(page));
    }

    /// <summary>It links every style sheet and module, which is how the shell finds the pages.</summary>
    public WebFile Index { get; }

    public WebFile? Find(string? path) => files.GetValueOrDefault(path ?? "")?.Value;

    private static string? Link(string path) => (path.Split('/'), Path.GetExtension(path)) switch
    {
        (["pages", ..], ".css") => $"""<link rel="stylesheet" href="assets/{path}">""",
        (["pages", var page, "page.js"], _) =>
            $"""<link rel="modulepreload" href="assets/{path}" data-page="{page}">""",
        ([_, _, ..], ".js") => $"""<link rel="modulepreload" href="assets/{path}">""",
        _ => null,
    };

    private static byte[] Read(string resource)
    {
        using var stream = typeof(WebFiles).Assembly.GetManifestResourceStream(resource)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
