using System.CommandLine;
using System.Text;

namespace LiveInsight.Reports;

internal sealed class ReportCommand : CliCommand
{
    private readonly Argument<string> name = new("NAME") { Description = "A scheduled report, or daily or weekly." };
    private readonly Option<string> file =
        new("--out") { Description = "Write it to this .html, .xlsx, .txt or .json file.", HelpName = "FILE" };
    private readonly Option<bool> send = new("--send")
    {
        Description = "Send it to its recipients. Its schedule is not affected.",
    };
    private readonly Option<string> to = new("--to")
    {
        Description = "Only for this recipient, with their stores.",
        HelpName = "RECIPIENT",
    };

    public ReportCommand()
        : base("report", "Write a report now: to the screen, to a file or to its recipients.")
    {
        Add(name);
        Array.ForEach<Option>([file, send, to], Add);
    }

    public override StoreUse StoreUse => StoreUse.Existing;

    public override IReadOnlyList<string> Examples =>
        ["report weekly", "report weekly --out week.html", "report monday --send"];

    public override async Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var (report, recipient, path) =
            (context.Args.GetRequiredValue(name), context.Args.GetValue(to), context.Args.GetValue(file));
        if (context.Args.GetValue(send))
        {
            var outcomes = path is null
                ? await context.Get<ReportDesk>().SendAsync(report, recipient, cancel)
                : throw new UsageException("Give either --send or --out.");
            context.Print(new ResultTable(
                ["recipient", "status", "detail"],
                [.. outcomes.Select(sent =>
                    new object?[] { sent.Recipient, sent.Failure is null ? "sent" : "failed", sent.Failure })]));
            return outcomes.All(sent => sent.Failure is null) ? 0 : 1;
        }

        var form = path is null ? null : FormOf(path);
        var written = await context.Get<ReportDesk>().WriteAsync(report, recipient, cancel);
        if (form is null)
        {
            await context.Terminal.Out.WriteLineAsync(
                context.Format == OutputFormat.Json ? written.Json : written.Text);
            return 0;
        }

        await File.WriteAllBytesAsync(context.Terminal.FullPath(path!), form(written), cancel);
        context.Tell($"{written.Subject}: written to {path}");
        return 0;
    }

    private static Func<WrittenReport, byte[]> FormOf(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".html" or ".htm" => report => Encoding.UTF8.GetBytes(report.Html),
        ".txt" => report => Encoding.UTF8.GetBytes(report.Text),
        ".json" => report => Encoding.UTF8.GetBytes(report.Json),
        ".xlsx" => report => report.Spreadsheet,
        _ => throw new UsageException($"--out '{path}' must end in .html, .xlsx, .txt or .json."),
    };
}
