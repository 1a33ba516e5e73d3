using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace LiveInsight.Host;

/// <summary>
/// Registers every service for one command, from the given settings and the stored ones beneath them.
/// </summary>
/// <param name="addOwn">Registers what only this command has.</param>
/// <param name="adjust">Lets tests replace services, such as the clock.</param>
internal sealed class Composer(
    GivenSettings given, Terminal terminal, Action<IServiceCollection> addOwn, Action<IServiceCollection>? adjust)
{
    /// <summary>From the given settings alone. The stored ones are read through these services.</summary>
    public void ComposeFirst(IServiceCollection services)
    {
        SettingsLoader.RefuseUnknown(AddAll(services, []), terminal);
        adjust?.Invoke(services);
    }

    /// <param name="process">What <see cref="ComposeFirst"/> registered. Its store is shared.</param>
    public void Compose(IServiceCollection services, IReadOnlyList<StoredSetting> stored, IServiceProvider process)
    {
        AddAll(services, stored);
        foreach (var type in process.GetServices<ProcessWide>().SelectMany(kept => kept.Services))
        {
            services.AddSingleton(type, process.GetRequiredService(type));
        }

        adjust?.Invoke(services);
    }

    /// <summary>Runs a command that is not the server, with the stored settings that work.</summary>
    public async Task<int> RunAsync(StoreUse use, ServerHost.Work work, CancellationToken cancel)
    {
        var services = new ServiceCollection();
        ComposeFirst(services);
        await using var process = services.BuildServiceProvider();
        if (use == StoreUse.None)
        {
            return await work(process, cancel);
        }

        if (StoredIn(process) is not { Count: > 0 } stored)
        {
            return await work(WithSettingsApplied(process), cancel);
        }

        var leftOut = await UsableSettings.FindAsync(stored, settings =>
        {
            Compose(services = [], settings, process);
            return Task.CompletedTask;
        });
        foreach (var (name, cause) in leftOut)
        {
            terminal.Tell($"warning: The setting {name} is not in use. {cause}");
        }

        await using var provider = services.BuildServiceProvider();
        return await work(WithSettingsApplied(provider), cancel);
    }

    private static IServiceProvider WithSettingsApplied(IServiceProvider services)
    {
        try
        {
            services.GetRequiredService<IStore>();
        }
        catch (RefusalException)
        {
            // As in StoredIn.
            return services;
        }

        services.GetRequiredService<IReferenceData>().ApplySettings();
        return services;
    }

    private static IReadOnlyList<StoredSetting> StoredIn(IServiceProvider process)
    {
        try
        {
            return process.GetRequiredService<IStoredSettings>().Load();
        }
        catch (RefusalException)
        {
            // The command meets the same trouble when it opens the store, and 'doctor' has more to say after that.
            return [];
        }
    }

    private SettingsTree AddAll(IServiceCollection services, IReadOnlyList<StoredSetting> stored)
    {
        var (tree, general) = given.Over(stored);
        services.AddSingleton(tree).AddSingleton(general).AddSingleton(TimeProvider.System)
            .AddSingleton<StatusBoard>().AddSingleton(new ProcessWide(typeof(StatusBoard)))
            .AddSingleton(new AllowedFolders(tree.Get<List<string>>("allowed_folders"), general));
        services.AddLogging(logging => logging
            .AddProvider(new TerminalLogger(terminal))
            .SetMinimumLevel(LogLevel.Warning)
            .AddFilter("LiveInsight", LogLevel.Information)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None));
        addOwn(services);
        services.AddModules();
        return tree;
    }
}
