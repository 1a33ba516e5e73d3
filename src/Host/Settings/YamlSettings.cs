using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace LiveInsight.Host;

/// <summary>
/// Reads <c>liveinsight.yaml</c>. <c>${NAME}</c> in a value stands for an environment variable, which keeps secrets out
/// of the file.
/// </summary>
internal sealed partial class YamlSettings(string path, IReadOnlyDictionary<string, string> variables)
{
    private const int LargestFile = 4 << 20;

    // Aliases can make a small file stand for an endless or enormous tree.
    private const int DeepestNesting = 32;
    private int nodesLeft = 1_000_000;

    public static SettingNode Read(string path, IReadOnlyDictionary<string, string> variables)
    {
        if (new FileInfo(path).Length > LargestFile)
        {
            throw new UsageException(
                $"{path} is larger than 4 MB, which no settings file is. Check the path given to --config.");
        }

        var yaml = new YamlStream();
        try
        {
            using var text = new StringReader(Decode(path));
            yaml.Load(text);
        }
        catch (YamlException error)
        {
            throw new UsageException(
                $"{path} line {error.Start.Line}: this is not valid YAML: {error.Message} Indent with spaces, "
                + "and quote text that holds a colon.");
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            throw new UsageException(
                $"{path} is not valid YAML. Check that brackets and quotes are closed, and that no name stands twice.");
        }

        var root = yaml.Documents.Count == 0
            ? new SettingNode(path)
            : new YamlSettings(path, variables).Convert(yaml.Documents[0].RootNode, null, 0);
        return root is { Value: null, Items: null }
            ? root
            : throw new UsageException($"{path} holds no settings. Write each as name: value.");
    }

    /// <summary>
    /// A code page cannot be told for certain from a few names, and a wrong guess would store them garbled.
    /// </summary>
    private static string Decode(string path)
    {
        var bytes = File.ReadAllBytes(path);
        var hasWideMark = bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..];
        var status = Utf8.ToUtf16(bytes, new char[bytes.Length], out var valid, out _, replaceInvalidSequences: false);
        if (!hasWideMark && status != OperationStatus.Done)
        {
            throw new UsageException(
                $"{path} line {bytes.AsSpan(0, valid).Count((byte)'\n') + 1} is not UTF-8, "
                + "so its letters cannot be read for certain. "
                + "Save the file as UTF-8: in Notepad, choose Save As, and UTF-8 under Encoding.");
        }

        using var reader =
            new StreamReader(new MemoryStream(bytes), Encoding.UTF8, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd();
    }

    [GeneratedRegex(@"\$\{([A-Z_][A-Z0-9_]*)\}")]
    private static partial Regex Variable();

    private SettingNode Convert(YamlNode node, YamlNode? key, int depth)
    {
        var place = $"{path} line {(key ?? node).Start.Line}";
        if (depth > DeepestNesting || --nodesLeft < 0)
        {
            throw new UsageException($"{place}: the settings are nested too deeply, or an alias repeats too often.");
        }

        switch (node)
        {
            case YamlSequenceNode list:
                return new SettingNode(place) { Items = [.. list.Select(item => Convert(item, null, depth + 1))] };
            case YamlMappingNode mapping:
                var section = new SettingNode(place);
                foreach (var (name, value) in mapping)
                {
                    section.Children[(name as YamlScalarNode)?.Value ?? ""] = Convert(value, name, depth + 1);
                }

                return section;
            case YamlScalarNode { Value: { } text, Style: var style }
                when style != ScalarStyle.Plain || text is not ("" or "~" or "null"):
                return new SettingNode(place) { Value = Expand(text, place), IsQuoted = style != ScalarStyle.Plain };
            default:
                return new SettingNode(place);
        }
    }

    private string Expand(string text, string place) => Variable().Replace(text, match =>
        variables.GetValueOrDefault(match.Groups[1].Value)
            ?? throw new UsageException(
                $"{place}: the variable {match.Groups[1].Value} is not set. Set it, or write the value in the file."));
}
