using System.Text.Json;
using System.Text.Json.Nodes;
using LiveInsight.Contracts;

namespace LiveInsight.Alerts;

/// <summary>One of the contracts' messages, with what routing and templates need of any of them.</summary>
/// <param name="Kind">How JSON names the message's type.</param>
internal sealed record Letter(
    object Message, string Kind, Guid Id, string Rule, AlertSeverity? Severity, string? Store, string Subject,
    string Text)
{
    /// <summary>What routes call an offer.</summary>
    public const string OfferRule = "offer";

    public const string Offer = "offer_triggered";

    private const string Raised = "alert_raised";
    private const string Resolved = "alert_resolved";

    /// <summary>A word for the eye, at the start of a line.</summary>
    public string Label => Kind switch
    {
        Resolved => "Resolved",
        Offer => "Offer",
        _ => Severity.ToString()!,
    };

    public static Letter Of(object message) => message switch
    {
        AlertRaised alert => new(
            alert, Raised, alert.MessageId, alert.Rule, alert.Severity, alert.Store, alert.Subject, alert.Message),
        AlertResolved alert => new(
            alert, Resolved, alert.MessageId, alert.Rule, alert.Severity, alert.Store, alert.Subject, alert.Message),
        OfferTriggered offer => new(
            offer, Offer, offer.MessageId, OfferRule, null, null, offer.CrowdedArea, offer.Text),
        _ => throw new ArgumentException($"{message.GetType()} is not a message.", nameof(message)),
    };

    public static Letter Parse(string kind, string json) => Of(JsonSerializer.Deserialize(
        json,
        kind switch { Raised => typeof(AlertRaised), Resolved => typeof(AlertResolved), _ => typeof(OfferTriggered) },
        ResultFormats.Json)!);

    /// <summary>The message's fields, after one that names its type.</summary>
    public JsonObject ToJson()
    {
        var json = JsonSerializer.SerializeToNode(Message, ResultFormats.Json)!.AsObject();
        json.Insert(0, "type", Kind);
        return json;
    }

    public override string ToString() => ToJson().ToJsonString(ResultFormats.Json);
}
