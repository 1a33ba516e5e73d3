using System.CommandLine;

namespace LiveInsight.Host;

/// <summary>
/// Gathers settings from the file, then <c>LIVEINSIGHT_*</c> variables, then options; the later wins.
/// </summary>
internal static class SettingsLoader
{
    private const string Prefix = "LIVEINSIGHT_";
    private const string ConfigVariable = Prefix + "CONFIG";

    public static GivenSettings Load(CommandCatalog catalog, ParseResult args, CliCommand command, Terminal terminal)
    {
        var own = command.OwnSettings(args, terminal);
        var named = own ?? args.GetValue(catalog.Config) ?? terminal.Variables.GetValueOrDefault(ConfigVariable);
        var file = terminal.FullPath(named ?? "liveinsight.yaml");
        if (named is not null && !File.Exists(file))
        {
            throw new UsageException($"The settings file {named} does not exist. Check the path given to --config.");
        }

        var root = File.Exists(file) ? YamlSettings.Read(file, terminal.Variables) : new SettingNode(file);
        var variables =
            terminal.Variables.Where(variable => own is null && IsSetting(variable.Key) && variable.Value.Length > 0);
        foreach (var (name, value) in variables.OrderBy(variable => variable.Key))
        {
            root.Set(
                name[Prefix.Length..].ToLowerInvariant().Replace("__", ".", StringComparison.Ordinal),
                new SettingNode(name) { Value = value });
        }

        var overrides = new SettingOverrides(root, args, terminal);
        command.Override(overrides);
        overrides.From(catalog.Data, "data");
        overrides.From(catalog.Database, "database");
        return new GivenSettings(root, file, terminal);
    }

    /// <summary>Call once every module has claimed its settings.</summary>
    public static void RefuseUnknown(SettingsTree tree, Terminal terminal)
    {
        foreach (var (node, complaint) in tree.Unclaimed())
        {
            // Container platforms add variables of their own under a service's name.
            if (!node.Place.StartsWith(Prefix, StringComparison.Ordinal))
            {
                throw new UsageException(complaint);
            }

            terminal.Tell($"warning: {complaint}");
        }
    }

    private static bool IsSetting(string variable) =>
        variable.StartsWith(Prefix, StringComparison.Ordinal)
        && !variable.StartsWith(Prefix + "TEST_", StringComparison.Ordinal)
        && variable is not (ConfigVariable or TerminalLogger.DebugVariable);
}
