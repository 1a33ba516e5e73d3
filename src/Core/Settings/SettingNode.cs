namespace LiveInsight.Core;

/// <summary>A setting as it was written, in the file, the environment or an option: a value, a list or a section.</summary>
/// <param name="place">Where it was written, for errors.</param>
internal sealed class SettingNode(string place)
{
    public string Place { get; } = place;

    public string? Value { get; init; }

    public bool IsQuoted { get; init; }

    public List<SettingNode>? Items { get; init; }

    public Dictionary<string, SettingNode> Children { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Puts a node at a dotted path below this one, over whatever was there.</summary>
    public void Set(string path, SettingNode node)
    {
        if (path.Split('.', 2) is not [var section, var rest])
        {
            Children[path] = node;
            return;
        }

        if (!Children.TryGetValue(section, out var child) || child.Value is not null || child.Items is not null)
        {
            child = Children[section] = new SettingNode(node.Place);
        }

        child.Set(rest, node);
    }
}
