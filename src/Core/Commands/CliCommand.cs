using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Core;

internal enum StoreUse
{
    /// <summary>It never asks for the store.</summary>
    None,

    /// <summary>It needs data that is already there. While a server has the data folder, the server runs it.</summary>
    Existing,

    /// <summary>
    /// As <see cref="Existing"/> where there is a store, and as <see cref="None"/> where there is none.
    /// </summary>
    IfPresent,

    /// <summary>As <see cref="Existing"/>, but it may start a new data folder.</summary>
    Creating,

    /// <summary>It watches a running server, and waits for one.</summary>
    Watching,

    /// <summary>It is the server: every module's workers and routes run while it does.</summary>
    Serving,
}

/// <summary>A command. A module lists its own in its face, which makes a new one for each run.</summary>
internal abstract class CliCommand(string name, string description) : Command(name, description)
{
    public abstract StoreUse StoreUse { get; }

    /// <summary>It changes nothing that the user stored, and so works on a read-only data folder.</summary>
    public virtual bool OnlyReads => false;

    public static bool HasStore(GeneralSettings general) =>
        general.Database is not null || File.Exists(Path.Combine(general.DataFolder, DataFiles.Format));

    /// <summary>Command lines for <c>--help</c>, without the program's name.</summary>
    public abstract IReadOnlyList<string> Examples { get; }

    /// <summary>A settings file of its own, for a command that keeps clear of the user's file and variables.</summary>
    public virtual string? OwnSettings(ParseResult args, Terminal terminal) => null;

    /// <summary>Lets options stand in for settings.</summary>
    public virtual void Override(SettingOverrides settings)
    {
    }

    /// <summary>Registers what only this command has, before the modules.</summary>
    public virtual void AddServices(IServiceCollection services, ParseResult args, Terminal terminal)
    {
    }

    /// <summary>Gives the exit code. Throw a <see cref="RefusalException"/> to fail with a message.</summary>
    public abstract Task<int> RunAsync(CommandContext context, CancellationToken cancel);

    /// <summary>An option that is given once for each value.</summary>
    public static Option<string[]> Repeatable(string name, string valueName, string description) =>
        new(name)
        {
            Description = description + " May be repeated.",
            HelpName = valueName,
            AllowMultipleArgumentsPerToken = false,
        };
}
