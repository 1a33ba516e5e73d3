using System.CommandLine;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace LiveInsight.Reports;

public static class ReportsModule
{
    // Mail programs take only styles that stand in the markup. The page may do nothing else.
    private const string PreviewPolicy =
        "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; frame-ancestors 'none'";

    public static Command[] Commands() => [new ReportCommand()];

    public static IServiceCollection AddReports(this IServiceCollection services)
    {
        var reports = services.AddSettings<Dictionary<string, ReportSettings>>("reports");
        var hasMailServer = services.Instance<SettingsTree>().Has("alerts", "smtp");
        foreach (var (name, report) in reports)
        {
            report.Check(name, hasMailServer);
        }

        if (reports.Count > 0)
        {
            services.AddWorker<ReportScheduler>();
        }

        return services
            .AddSingleton(Sendings.Tables)
            .AddSingleton<Sendings>()
            .AddSingleton<TradeReport>()
            .AddSingleton<ViewReport>()
            .AddSingleton<ReportDesk>();
    }

    public static IEndpointRouteBuilder MapReports(this IEndpointRouteBuilder routes)
    {
        var reports = routes.MapGroup("/api/v1/reports").Needs(Permission.Admin);
        reports.MapGet("", (Sendings sendings) => Results.Json(sendings.List(), ResultFormats.Json))
            .WithSummary("When each recipient last got each report, and when the next is due");
        reports.MapGet("/{name}/preview", PreviewAsync).WithSummary("A report as its recipient would get it now");
        reports.MapPost("/{name}/test", TestAsync)
            .WithSummary("Sends a report to one recipient now, and says whether that worked");
        return routes;
    }

    private static async Task<IResult> PreviewAsync(
        ReportDesk reports, HttpContext http, string name, string? to, string? format)
    {
        var report = await reports.WriteAsync(name, to, http.RequestAborted);
        http.Response.Headers.ContentSecurityPolicy = PreviewPolicy;
        return format switch
        {
            null or "html" => Results.Content(report.Html, "text/html; charset=utf-8"),
            "xlsx" => Results.File(report.Spreadsheet, ISpreadsheets.MediaType, report.FileName),
            _ => throw new UsageException(Nearest.Unknown("format", format, ["html", "xlsx"])),
        };
    }

    /// <summary>The other end's reply goes only to the log, since a browser chose its address.</summary>
    private static async Task<TestResult> TestAsync(
        ReportDesk reports, ILogger<ReportDesk> log, string name, string to, CancellationToken cancel)
    {
        if ((await reports.SendAsync(name, to, cancel))[0].Failure is not { } failure)
        {
            return new TestResult(true, "The report was sent.");
        }

        log.LogWarning("The test of the report {Name} failed: {Cause}", name, failure);
        return new TestResult(false,
            "It could not be sent. Check the address, and for e-mail the mail server. The server's log has the cause.");
    }

    private sealed record TestResult(bool Worked, string Message);
}
