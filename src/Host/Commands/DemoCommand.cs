using System.CommandLine;
using LiveInsight.Simulation;

namespace LiveInsight.Host;

internal sealed class DemoCommand : CliCommand, IDisposable
{
    private static readonly string[] RealSettings = ["--config", "--database"];

    private readonly Option<string> port =
        new("--port") { Description = "The port of the dashboard and the API. [default: 8080]", HelpName = "PORT" };
    private DirectoryInfo? scratch;

    public DemoCommand()
        : base("demo",
            "Show a simulated chain and mall, with a year of history, live in the dashboard. "
            + "Real data is left alone.") =>
            Add(port);

    public override StoreUse StoreUse => StoreUse.Serving;

    public override IReadOnlyList<string> Examples => ["demo", "demo --port 9000 --data demo-data"];

    public override string OwnSettings(ParseResult args, Terminal terminal)
    {
        if (Array.Find(RealSettings, option => args.GetValue<string>(option) is not null) is { } given)
        {
            throw new UsageException(
                $"The demo keeps clear of real settings and databases, so it takes no {given}. "
                + "Use 'liveinsight simulate' to feed a server of your own.");
        }

        var folder = args.GetValue<string>("--data") is { } data
            ? terminal.FullPath(data)
            : (scratch = Directory.CreateTempSubdirectory("liveinsight-demo-")).FullName;
        return SimulationModule.PrepareDemo(folder);
    }

    public override void Override(SettingOverrides settings) => settings.From(port, "port");

    public override async Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        context.Tell($"The LiveInsight demo is at {ServerHost.AddressOf(context.Services)} (Ctrl-C stops it)");
        var note = scratch is null ? "" : " (removed when it stops)";
        context.Tell($"Other commands reach it with --data {context.Get<GeneralSettings>().DataFolder}{note}");
        await context.Get<IDemo>().RunAsync(context.Tell, cancel);
        return 0;
    }

    public void Dispose() => scratch?.Delete(recursive: true);
}
