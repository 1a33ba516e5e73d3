using System.CommandLine;

namespace LiveInsight.Host;

/// <summary>Gathers settings from the file, then <c>LIVEINSIGHT_*</c> variables, then options; the later wins.</summary>
internal static class SettingsLoader
{
    private const string Prefix = "LIVEINSIGHT_";
    private const string ConfigVariable = Prefix + "CONFIG";

    public static (SettingsTree Tree, GeneralSettings General) Load(
        CommandCatalog catalog, ParseResult args, CliCommand command, Terminal terminal)
    {
        var own = command.OwnSettings(args, terminal);
        var named = own ?? args.GetValue(catalog.Config) ?? terminal.Variables.GetValueOrDefault(ConfigVariable);
        var file = terminal.FullPath(named ?? "liveinsight.yaml");
        if (named is not null && !File.Exists(file))
        {
            throw new UsageException($"The settings file {named} does not exist. Check the path given to --config.");
        }

        var root = File.Exists(file) ? YamlSettings.Read(file, terminal.Variables) : new SettingNode(file);
        var variables = terminal.Variables.Where(variable => own is null && IsSetting(variable.Key) && variable.Value.Length > 0);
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

        var tree = new SettingsTree(root);
        var baseFolder = Path.GetDirectoryName(file)!;
        var data = tree.Get<string>("data") ?? "liveinsight-data";
        var dataIsFromFile = root.Children.GetValueOrDefault("data")?.Place.StartsWith(file, StringComparison.Ordinal) == true;
        var defaults = new GeneralSettings(dataIsFromFile ? Path.GetFullPath(data, baseFolder) : terminal.FullPath(data), baseFolder);
        var general = defaults with
        {
            Database = tree.Get<string>("database"),
            TimeZone = tree.Get<Zone>("timezone"),
            Currency = tree.Get<string>("currency")?.Trim().ToUpperInvariant(),
            Bind = tree.Get<string>("bind") ?? defaults.Bind,
            Port = tree.Get<int?>("port") ?? defaults.Port,
            Node = tree.Get<string>("node") ?? defaults.Node,
        };
        return general.Port is >= 0 and <= ushort.MaxValue
            ? (tree, general)
            : throw new UsageException($"port is {general.Port}. It must be from 0 to 65535.");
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
