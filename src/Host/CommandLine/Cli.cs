using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Host;

/// <summary>Runs a command line: in this process, or in the server that has the data folder open.</summary>
/// <param name="adjust">Lets tests replace services, such as the clock.</param>
internal sealed class Cli(Terminal terminal, Action<IServiceCollection>? adjust = null)
{
    public Task<int> RunAsync(IReadOnlyList<string> args, CancellationToken cancel) =>
        RunAsync(args.Count == 0 && terminal.IsAttended ? [StartCommand.CommandName] : args, server: null, cancel);

    /// <param name="server">The server that was handed the command.</param>
    public async Task<int> RunAsync(IReadOnlyList<string> args, RunningServer? server, CancellationToken cancel)
    {
        CliCommand? command = null;
        try
        {
            var catalog = new CommandCatalog();
            var parsed = catalog.Parse(args);
            command = parsed.CommandResult.Command as CliCommand;
            if (parsed.Action is not null || command is null)
            {
                return parsed.Invoke(new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error });
            }

            using var owned = command as IDisposable;
            var format = catalog.FormatOf(parsed);
            ServerHost.Work On(Terminal used) =>
                (services, stop) => command.RunAsync(new CommandContext(parsed, services, used, format), stop);
            var silent = terminal with { Error = TextWriter.Null, OpenBrowser = _ => true };
            var work = new CommandWork(On(terminal), On(silent));

            // Only a command that changes nothing may end because its reader has.
            using var wanted = CancellationTokenSource.CreateLinkedTokenSource(
                cancel, command.StoreUse is StoreUse.None or StoreUse.IfPresent or StoreUse.Watching
                    ? terminal.ReaderGone
                    : CancellationToken.None);
            return await (server is null ? LaunchAsync(args, catalog, parsed, command, work, wanted.Token)
                : command.StoreUse == StoreUse.Watching ? server.RunThroughoutAsync(work.First, work.Again, cancel)
                : server.RunAsync(work.First, cancel));
        }
        catch (OperationCanceledException) when (terminal.ReaderGone.IsCancellationRequested
            || (cancel.IsCancellationRequested && command?.StoreUse == StoreUse.Watching))
        {
            return 0;
        }
        catch (OperationCanceledException) when (cancel.IsCancellationRequested)
        {
            terminal.Tell(
                "Stopped before the end. What was committed stays, and running the command again adds only the rest.");
            return 1;
        }
        catch (Exception error)
        {
            terminal.Tell(error is RefusalException or IOException or UnauthorizedAccessException
                ? $"error: {TerminalLogger.Describe(error, terminal)}"
                : $"error: LiveInsight met a fault of its own: {TerminalLogger.Describe(error, terminal)}\n"
                    + $"Set {TerminalLogger.DebugVariable}=1 for the details, and please report it.");
            return error is UsageException ? 2 : 1;
        }
        finally
        {
            await terminal.Out.FlushAsync(CancellationToken.None);
        }
    }

    private async Task<int> LaunchAsync(
        IReadOnlyList<string> args, CommandCatalog catalog, ParseResult parsed, CliCommand command, CommandWork work,
        CancellationToken cancel)
    {
        var loaded = SettingsLoader.Load(catalog, parsed, command, terminal);
        var given = command is StartCommand ? await StartCommand.PrepareAsync(loaded, terminal, cancel) : loaded;
        if (given is null)
        {
            return 0;
        }

        var general = given.General;
        using var claim = new FolderClaim(general, terminal);
        var use = command.StoreUse != StoreUse.IfPresent ? command.StoreUse
            : CliCommand.HasStore(general) ? StoreUse.Existing
            : StoreUse.None;
        if (use != StoreUse.None && general.Database is null)
        {
            if (await claim.TakeOrForwardAsync(use, args, cancel) is { } exit)
            {
                return exit;
            }

            given = claim.CopyIfReadOnly(command) is { } copy ? given.With("data", copy) : given;
        }

        await using var demo = new DemoLauncher(general, terminal, adjust);
        void AddOwn(IServiceCollection services) =>
            command.AddServices(services.AddSingleton<IDemoLauncher>(demo), parsed, terminal);

        var composer = new Composer(given, terminal, AddOwn, adjust);
        return await (command.StoreUse == StoreUse.Serving
            ? ServerHost.RunAsync(general, composer, work.First, work.Again, cancel)
            : composer.RunAsync(use, work.First, cancel));
    }

    /// <param name="Again">For after a change of settings. It does not repeat what the person has been told.</param>
    private sealed record CommandWork(ServerHost.Work First, ServerHost.Work Again);
}
