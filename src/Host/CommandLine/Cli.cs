using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace LiveInsight.Host;

/// <summary>Runs a command line: in this process, or in the server that has the data folder open.</summary>
/// <param name="adjust">Lets tests replace services, such as the clock.</param>
internal sealed class Cli(Terminal terminal, Action<IServiceCollection>? adjust = null)
{
    public Task<int> RunAsync(IReadOnlyList<string> args, CancellationToken cancel) => RunAsync(args, server: null, cancel);

    /// <param name="server">The services of the server that was handed the command.</param>
    public async Task<int> RunAsync(IReadOnlyList<string> args, IServiceProvider? server, CancellationToken cancel)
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
            Task<int> Run(IServiceProvider services, CancellationToken stop) =>
                command.RunAsync(new CommandContext(parsed, services, terminal, format), stop);

            // Only a command that changes nothing may end because its reader has.
            using var wanted = CancellationTokenSource.CreateLinkedTokenSource(
                cancel, command.StoreUse is StoreUse.None or StoreUse.Watching ? terminal.ReaderGone : CancellationToken.None);
            return await (server is null ? LaunchAsync(args, catalog, parsed, command, Run, wanted.Token) : Run(server, cancel));
        }
        catch (OperationCanceledException) when (terminal.ReaderGone.IsCancellationRequested
            || (cancel.IsCancellationRequested && command?.StoreUse == StoreUse.Watching))
        {
            return 0;
        }
        catch (OperationCanceledException) when (cancel.IsCancellationRequested)
        {
            terminal.Tell("Stopped before the end. What was committed stays, and running the command again adds only the rest.");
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
        IReadOnlyList<string> args, CommandCatalog catalog, ParseResult parsed, CliCommand command, ServerHost.Work run,
        CancellationToken cancel)
    {
        var (tree, general) = SettingsLoader.Load(catalog, parsed, command, terminal);
        void Compose(IServiceCollection services)
        {
            services.AddSingleton(tree).AddSingleton(general).AddSingleton(TimeProvider.System).AddSingleton<StatusBoard>();
            services.AddLogging(logging => logging
                .AddProvider(new TerminalLogger(terminal))
                .SetMinimumLevel(LogLevel.Warning)
                .AddFilter("LiveInsight", LogLevel.Information)
                .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None));
            command.AddServices(services, parsed, terminal);
            services.AddModules();
            SettingsLoader.RefuseUnknown(tree, terminal);
            adjust?.Invoke(services);
        }

        using var claim = new FolderClaim(general, terminal);
        if (command.StoreUse != StoreUse.None && general.Database is null
            && await claim.TakeOrForwardAsync(command.StoreUse, args, cancel) is { } exit)
        {
            return exit;
        }

        if (command.StoreUse == StoreUse.Serving)
        {
            return await ServerHost.RunAsync(general, Compose, run, cancel);
        }

        var collection = new ServiceCollection();
        Compose(collection);
        await using var provider = collection.BuildServiceProvider();
        return await run(provider, cancel);
    }
}
