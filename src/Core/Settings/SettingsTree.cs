using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Core;

/// <summary>All settings. Each module claims its sections, so that a name nobody claims can be reported.</summary>
internal sealed class SettingsTree(SettingNode root)
{
    private readonly SortedSet<string> claimed = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Reads one top-level setting or section; null when it is not set.</summary>
    public T? Get<T>(string name)
    {
        claimed.Add(name);
        return root.Children.TryGetValue(name, out var node) ? (T?)SettingsBinder.Bind(node, typeof(T), name) : default;
    }

    /// <summary>Top-level names that no module asked for, each with its complaint.</summary>
    public IEnumerable<(SettingNode Node, string Complaint)> Unclaimed() =>
        root.Children
            .Where(child => !claimed.Contains(child.Key))
            .Select(child => (child.Value, $"{child.Value.Place}: {Nearest.Unknown("setting", child.Key, claimed)}"));
}

internal static class SettingsServices
{
    /// <summary>
    /// Binds a section to a class whose properties hold the defaults, registers it and returns it.
    /// <c>ReorderLevel</c> is <c>reorder_level</c> in the file, and <c>LIVEINSIGHT_SECTION__REORDER_LEVEL</c> in the environment.
    /// </summary>
    public static T AddSettings<T>(this IServiceCollection services, string section)
        where T : class, new()
    {
        var settings = services.Instance<SettingsTree>().Get<T>(section) ?? new T();
        services.AddSingleton(settings);
        return settings;
    }

    /// <summary>An object registered earlier, such as <see cref="GeneralSettings"/>, for choosing what else to register.</summary>
    public static T Instance<T>(this IServiceCollection services)
        where T : class =>
        (T)services.Last(service => service.ServiceType == typeof(T)).ImplementationInstance!;
}
