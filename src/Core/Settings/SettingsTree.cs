using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Core;

/// <summary>All settings. Each module claims its sections, so that a name nobody claims can be reported.</summary>
/// <param name="given">What the file, the environment and the options say.</param>
/// <param name="stored">Settings from the browser. Each counts only where nothing is given.</param>
internal sealed class SettingsTree(SettingNode given, IReadOnlyList<StoredSetting>? stored = null)
{
    private readonly SortedDictionary<string, Type> claimed = new(StringComparer.OrdinalIgnoreCase);

    private readonly SettingNode root = (stored ?? [])
        .Where(setting => given.At(setting.Path) is null or { IsEmpty: true })
        .Aggregate(given, (all, setting) => all.With(setting.Path, setting.ToNode()));

    /// <summary>The top-level names that were read so far, each with its type.</summary>
    public IReadOnlyDictionary<string, Type> Claimed => claimed;

    /// <summary>Whether anything is set at a path, which may be in another module's section.</summary>
    public bool Has(params string[] path) => root.At(path) is { IsEmpty: false };

    /// <summary>What is given at a path, which the browser therefore cannot change; null for nothing.</summary>
    public SettingNode? Given(IEnumerable<string> path) => given.At(path) is { IsEmpty: false } node ? node : null;

    /// <summary>Reads one top-level setting or section; null when it is not set.</summary>
    public T? Get<T>(string name)
    {
        claimed[name] = typeof(T);
        return root.Children.TryGetValue(name, out var node) ? (T?)SettingsBinder.Bind(node, typeof(T), name) : default;
    }

    /// <summary>Top-level names that no module asked for, each with its complaint.</summary>
    public IEnumerable<(SettingNode Node, string Complaint)> Unclaimed() =>
        root.Children
            .Where(child => !claimed.ContainsKey(child.Key))
            .Select(child =>
                (child.Value, $"{child.Value.Place}: {Nearest.Unknown("setting", child.Key, claimed.Keys)}"));
}

internal static class SettingsServices
{
    /// <summary>
    /// Binds a section to a class whose properties hold the defaults, registers it and returns it.
    /// <c>ReorderLevel</c> is <c>reorder_level</c> in the file, and <c>LIVEINSIGHT_SECTION__REORDER_LEVEL</c> in the
    /// environment.
    /// </summary>
    public static T AddSettings<T>(this IServiceCollection services, string section)
        where T : class, new()
    {
        var settings = services.Instance<SettingsTree>().Get<T>(section) ?? new T();
        services.AddSingleton(settings);
        return settings;
    }

    /// <summary>
    /// An object registered earlier, such as <see cref="GeneralSettings"/>, for choosing what else to register.
    /// </summary>
    public static T Instance<T>(this IServiceCollection services)
        where T : class =>
        (T)services.Last(service => service.ServiceType == typeof(T)).ImplementationInstance!;
}
