using System.CommandLine;

namespace LiveInsight.Core;

/// <summary>Lays a command's options over the settings from the file and the environment.</summary>
internal sealed class SettingOverrides(SettingNode root, ParseResult args, Terminal terminal)
{
    public ParseResult Args { get; } = args;

    public Terminal Terminal { get; } = terminal;

    /// <param name="path">Dotted, such as <c>kafka.brokers</c>.</param>
    public void From(Option<string> option, string path)
    {
        if (Args.GetValue(option) is { } value)
        {
            Set(path, value, option.Name);
        }
    }

    public void Set(string path, string value, string place) =>
        root.Set(path, new SettingNode(place) { Value = value });

    /// <summary>Makes sure that a section has an entry of this name, which may hold dots.</summary>
    public void AddEntry(string path, string name, string place)
    {
        var section = root;
        foreach (var step in path.Split('.').Append(name))
        {
            section.Children.TryAdd(step, new SettingNode(place));
            section = section.Children[step];
        }
    }
}
