using YamlDotNet.RepresentationModel;

namespace LiveInsight.Ingestion;

/// <summary>
/// The layouts that come with LiveInsight: the files in <c>Catalogue/</c>, written as users write their own.
/// </summary>
internal static class Catalogue
{
    private const string Extension = ".yaml";
    private const string Folder = "catalogue/";

    private static readonly Lazy<List<Layout>> Loaded = new(() =>
    [
        .. typeof(Catalogue).Assembly.GetManifestResourceNames()
        .Where(file => file.StartsWith(Folder, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal).Select(file => Load(file[Folder.Length..^Extension.Length])),
    ]);

    public static IReadOnlyList<Layout> Layouts => Loaded.Value;

    public static string? TextOf(string name)
    {
        using var file = typeof(Catalogue).Assembly.GetManifestResourceStream(Folder + name + Extension);
        using var text = file is null ? null : new StreamReader(file);
        return text?.ReadToEnd();
    }

    private static Layout Load(string name)
    {
        var yaml = new YamlStream();
        yaml.Load(new StringReader(TextOf(name)!));
        var settings = ToSetting(yaml.Documents[0].RootNode["layouts"][name], name + Extension);
        return new Layout(name, (LayoutSettings)SettingsBinder.Bind(settings, typeof(LayoutSettings), name)!,
            OwnFields.None);
    }

    private static SettingNode ToSetting(YamlNode node, string file)
    {
        var setting = new SettingNode(file)
        {
            Value = (node as YamlScalarNode)?.Value,
            Items = (node as YamlSequenceNode)?.Select(item => ToSetting(item, file)).ToList(),
        };
        foreach (var (name, value) in node as YamlMappingNode ?? [])
        {
            setting.Children[name.ToString()] = ToSetting(value, file);
        }

        return setting;
    }
}
