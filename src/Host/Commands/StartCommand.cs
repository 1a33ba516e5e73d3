using System.CommandLine;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Host;

/// <summary>What a double-click does, and the program's name typed alone.</summary>
internal sealed class StartCommand()
    : CliCommand(CommandName, "Serve the data folder and open it in the browser. At a terminal, no command means this.")
{
    public const string CommandName = "start";

    private const int PortsTried = 20;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    public override StoreUse StoreUse => StoreUse.Serving;

    public override IReadOnlyList<string> Examples => ["start", "start --data shop"];

    /// <summary>
    /// Runs before the data folder is opened. Gives the settings to go on with; null when nothing is left to do.
    /// </summary>
    public static async Task<GivenSettings?> PrepareAsync(
        GivenSettings given, Terminal terminal, CancellationToken cancel)
    {
        var general = given.General;
        using (var running = await CommandSender.ConnectAsync(general.DataFolder, cancel))
        {
            if (running?.DashboardAddress is { } address)
            {
                Show($"LiveInsight is already running at {Reachable(address)}", Reachable(address), terminal);
                return null;
            }
        }

        var bind = ServerHost.BindAddress(general);
        if (general.Port == 0 || IsFree(bind, general.Port))
        {
            return given;
        }

        var taken = Reachable($"http://{new IPEndPoint(bind, general.Port)}");
        if (await IsLiveInsightAsync(taken, cancel))
        {
            Show($"Another LiveInsight is already running at {taken}", taken, terminal);
            return null;
        }

        // A port that somebody chose is not exchanged for another.
        var free = given.Has("port")
            ? 0
            : Enumerable.Range(general.Port + 1, PortsTried).FirstOrDefault(port => IsFree(bind, port));
        return free == 0 ? given : given.With("port", free.ToString(CultureInfo.InvariantCulture));
    }

    public override void AddServices(IServiceCollection services, ParseResult args, Terminal terminal) =>
        services.AddSingleton(new ServedFiles([], [], new ReadOptions()));

    public override async Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var (address, general) = (Reachable(ServerHost.AddressOf(context.Services)), context.Get<GeneralSettings>());
        Show($"LiveInsight is at {address}", address, context.Terminal);
        context.Tell(general.Database is null
            ? $"Your data is kept in {general.DataFolder}"
            : "Your data is kept in PostgreSQL.");
        context.Tell("Leave this window open while you use it. Ctrl-C stops it.");
        await Task.Delay(Timeout.InfiniteTimeSpan, TimeProvider.System, cancel);
        return 0;
    }

    private static void Show(string message, string address, Terminal terminal) =>
        terminal.Tell(terminal.OpenBrowser(address) ? message : $"{message} (open this address in a browser)");

    /// <summary>An address that stands for every network cannot be browsed to.</summary>
    private static string Reachable(string address) =>
        address.Replace("//0.0.0.0:", "//127.0.0.1:", StringComparison.Ordinal)
            .Replace("//[::]:", "//[::1]:", StringComparison.Ordinal);

    private static bool IsFree(IPAddress bind, int port)
    {
        try
        {
            using var listener = new TcpListener(bind, port);
            listener.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    private static async Task<bool> IsLiveInsightAsync(string address, CancellationToken cancel)
    {
        using var handler = new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false };
        using var http = new HttpClient(handler) { Timeout = Patience, MaxResponseContentBufferSize = 1 << 20 };
        try
        {
            return (await http.GetStringAsync(address, cancel))
                .Contains("<title>LiveInsight</title>", StringComparison.Ordinal);
        }
        catch (Exception error) when (
            error is HttpRequestException or OperationCanceledException or InvalidOperationException)
        {
            return false;
        }
    }
}
