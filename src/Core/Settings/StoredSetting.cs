using System.Text.Json;
using Microsoft.AspNetCore.Http;

namespace LiveInsight.Core;

/// <summary>A setting or a section that was made in the browser.</summary>
/// <param name="Name">
/// Its path, with slashes because an entry's name may hold dots: <c>alerts/rules/low_stock</c>.
/// </param>
/// <param name="Json">Its value, secrets included.</param>
internal sealed record StoredSetting(string Name, string Json)
{
    public const string Topic = "settings";

    /// <summary>How errors name the place of such a setting.</summary>
    public const string Place = "Settings";

    public string[] Path => Name.Split('/');

    public SettingNode ToNode() => NodeOf(JsonElement.Parse(Json));

    public override string ToString() => Name;

    private static SettingNode NodeOf(JsonElement json)
    {
        switch (json.ValueKind)
        {
            case JsonValueKind.Array:
                return new SettingNode(Place) { Items = [.. json.EnumerateArray().Select(NodeOf)] };
            case JsonValueKind.Object:
                var section = new SettingNode(Place);
                foreach (var member in json.EnumerateObject())
                {
                    section.Children[member.Name] = NodeOf(member.Value);
                }

                return section;
            case JsonValueKind.Null:
                return new SettingNode(Place);
            default:
                return new SettingNode(Place) { Value = json.ToString(), IsQuoted = true };
        }
    }
}

internal interface IStoredSettings
{
    /// <summary>Those that this process may use, by name.</summary>
    IReadOnlyList<StoredSetting> Load();
}

/// <summary>
/// The server's side of a change: it builds its modules again with the new settings, while requests wait.
/// </summary>
internal interface IRunningSettings
{
    /// <summary>Stored settings that this process could not start with, by name, each with the cause.</summary>
    IReadOnlyDictionary<string, string> LeftOut { get; }

    /// <summary>
    /// Starts the modules with the changes and then commits them. If either fails, the old settings stay.
    /// </summary>
    /// <param name="http">
    /// The request that asks. Of the services that it was given, only the store outlives the call.
    /// </param>
    /// <param name="changes">The new value of each setting as JSON; null removes it.</param>
    Task ChangeAsync(HttpContext http, IReadOnlyDictionary<string, string?> changes, Action commit);
}

/// <summary>
/// Services that are made once, from the settings file alone, and stay while the modules are built again.
/// Register it as a singleton.
/// </summary>
internal sealed record ProcessWide(params Type[] Services);

/// <summary>Who changed what on the settings pages.</summary>
internal interface IChangeLog
{
    /// <param name="detail">For a person; never a secret.</param>
    void Record(Caller caller, string subject, string detail);
}
