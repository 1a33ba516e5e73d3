using System.IO.Compression;
using System.Net;
using System.Text.RegularExpressions;

namespace LiveInsight.Tests.Dashboard;

public sealed class WebFileTests
{
    [Fact]
    public async Task The_page_links_only_files_that_this_server_has()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        var page = await server.Http.GetStringAsync("/");

        var folders =
            Directory.GetDirectories(Path.Combine(Machine.Repository, "src", "Modules", "Dashboard", "Web", "pages"))
            .Select(Path.GetFileName);
        Assert.Equal(folders.Order(), Values(page, "data-page").Order());
        foreach (var link in Values(page, "(?:href|src)"))
        {
            Assert.StartsWith("assets/", link, StringComparison.Ordinal);
            Assert.NotEmpty(await server.Http.GetByteArrayAsync(link));
        }

        server.Http.DefaultRequestHeaders.AcceptEncoding.Add(new("gzip"));
        using var charts = await server.Http.GetAsync("assets/echarts.js");
        using var text =
            new StreamReader(new GZipStream(await charts.Content.ReadAsStreamAsync(), CompressionMode.Decompress));
        Assert.Contains("Apache Software Foundation", await text.ReadToEndAsync(), StringComparison.Ordinal);

        server.Http.DefaultRequestHeaders.IfNoneMatch.Add(charts.Headers.ETag!);
        Assert.Equal(HttpStatusCode.NotModified, (await server.Http.GetAsync("assets/echarts.js")).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await server.Http.GetAsync("assets/missing.js")).StatusCode);
    }

    private static IEnumerable<string> Values(string html, string attribute) =>
        Regex.Matches(html, $" {attribute}=\"([^\"]*)\"").Select(match => match.Groups[1].Value);
}
