using System.Globalization;

namespace LiveInsight.Host;

/// <summary>What the settings file, the environment and the options say.</summary>
/// <param name="file">The settings file's full path, whether or not it exists.</param>
internal sealed class GivenSettings(SettingNode root, string file, Terminal terminal)
{
    public GeneralSettings General => Over([]).General;

    public bool Has(string name) => root.At([name]) is { IsEmpty: false };

    public GivenSettings With(string name, string value) =>
        new(root.With([name], new SettingNode(name) { Value = value }), file, terminal);

    /// <summary>All settings: these, and the stored ones where these say nothing.</summary>
    public (SettingsTree Tree, GeneralSettings General) Over(IReadOnlyList<StoredSetting> stored)
    {
        var tree = new SettingsTree(root, stored);
        var baseFolder = Path.GetDirectoryName(file)!;
        var data = tree.Get<string>("data") ?? "liveinsight-data";
        var dataIsFromFile = root.At(["data"])?.Place.StartsWith(file, StringComparison.Ordinal) == true;
        var defaults = new GeneralSettings(
            dataIsFromFile ? Path.GetFullPath(data, baseFolder) : terminal.FullPath(data), baseFolder);
        var general = defaults with
        {
            Database = tree.Get<string>("database"),
            TimeZone = tree.Get<Zone>("timezone"),
            Currency = CurrencyOf(tree),
            Bind = tree.Get<string>("bind") ?? defaults.Bind,
            Port = tree.Get<int?>("port") ?? defaults.Port,
            Node = tree.Get<string>("node") ?? defaults.Node,
        };
        return general.Port is >= 0 and <= ushort.MaxValue
            ? (tree, general)
            : throw new UsageException($"port is {general.Port}. It must be from 0 to 65535.");
    }

    /// <summary>
    /// A code such as EUR, or a short sign such as R$. A slip would become a currency of its own in every total.
    /// </summary>
    private static string? CurrencyOf(SettingsTree tree)
    {
        static bool IsLetterOrSign(char letter) =>
            char.IsLetter(letter) || char.GetUnicodeCategory(letter) == UnicodeCategory.CurrencySymbol;

        var currency = tree.Get<string>("currency")?.Trim();
        return currency is null || (currency.Length <= 3 && currency.All(IsLetterOrSign))
            ? currency?.ToUpperInvariant()
            : throw new UsageException(
                $"{tree.Given(["currency"])?.Place ?? StoredSetting.Place}: currency is '{currency}'. "
                + "Write its code of three letters, such as EUR.");
    }
}
