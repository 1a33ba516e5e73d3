using System.Text.Json.Serialization;

namespace LiveInsight.Contracts;

/// <summary>How urgent an alert is. A later value is more urgent.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<AlertSeverity>))]
public enum AlertSeverity
{
    /// <summary>Someone should look today.</summary>
    [JsonStringEnumMemberName("warning")]
    Warning = 1,

    /// <summary>Someone should look now.</summary>
    [JsonStringEnumMemberName("critical")]
    Critical = 2,
}
