using System.Text.Json;

namespace LiveInsight.Reference;

/// <summary>The settings that the store remembers, so that every command and worker draws the same windows.</summary>
/// <remarks>Null leaves one as it is stored.</remarks>
internal sealed record BusinessSettings(string? Zone, BusinessCalendar? Calendar, string? Currency)
{
    private const string ZoneState = "reference.timezone";
    private const string CalendarState = "reference.calendar";
    private const string CurrencyState = "reference.currency";

    public static BusinessSettings Load(IStoreReader store) => new(
        store.GetState(ZoneState),
        store.GetState(CalendarState) is { } json
            ? JsonSerializer.Deserialize<BusinessCalendar>(json, ResultFormats.Json)
            : null,
        store.GetState(CurrencyState));

    public bool DiffersFrom(IStoreReader store) => Changes(store).Count > 0;

    /// <summary>False when the store had them already.</summary>
    public bool Save(IStoreWriter store)
    {
        var changes = Changes(store);
        changes.ForEach(change => store.SetState(change.State, change.Value!));
        return changes.Count > 0;
    }

    private List<(string State, string? Value)> Changes(IStoreReader store)
    {
        List<(string State, string? Value)> all =
        [
            (ZoneState, Zone),
            (CalendarState, Calendar is null ? null : JsonSerializer.Serialize(Calendar, ResultFormats.Json)),
            (CurrencyState, Currency),
        ];
        return all.FindAll(setting => setting.Value is not null && setting.Value != store.GetState(setting.State));
    }
}
