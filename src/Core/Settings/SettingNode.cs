namespace LiveInsight.Core;

/// <summary>
/// A setting as it was written, in the file, the environment or an option: a value, a list or a section.
/// </summary>
/// <param name="place">Where it was written, for errors.</param>
internal sealed class SettingNode(string place)
{
    public string Place { get; } = place;

    public string? Value { get; init; }

    public bool IsQuoted { get; init; }

    public List<SettingNode>? Items { get; init; }

    public Dictionary<string, SettingNode> Children { get; } = new(StringComparer.OrdinalIgnoreCase);

    public bool IsEmpty => Value is null && Items is null && Children.Count == 0;

    /// <summary>The node at a path below this one; null when there is none.</summary>
    public SettingNode? At(IEnumerable<string> path) =>
        path.Aggregate((SettingNode?)this, (node, step) => node?.Children.GetValueOrDefault(step));

    /// <summary>A copy that also has a node at a path. This one is left as it is.</summary>
    public SettingNode With(ReadOnlySpan<string> path, SettingNode node)
    {
        if (path.IsEmpty)
        {
            return node;
        }

        var copy = new SettingNode(Place) { Value = Value, Items = Items };
        foreach (var (name, child) in Children)
        {
            copy.Children[name] = child;
        }

        copy.Children[path[0]] =
            (Children.GetValueOrDefault(path[0]) ?? new SettingNode(node.Place)).With(path[1..], node);
        return copy;
    }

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
