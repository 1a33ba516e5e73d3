using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace LiveInsight.Alerts;

/// <summary>
/// A webhook's body with <c>{{field}}</c> places. Each value is escaped for the content type, so a name from the data
/// stays text.
/// </summary>
internal sealed partial class BodyTemplate
{
    private const string Recipient = "recipient";

    private static readonly string[] Fields =
    [
        "text", "type", "message_id", "alert_id", "rule", "severity", "subject", "store", "message",
        "opened_at", "resolved_at", "expected", "actual",
        "campaign", "venue", "crowded_area", "quieter_area", "occupancy", "triggered_at", Recipient,
    ];

    // Neither lets a name become a mention or a link: Slack's markup is off and escaped, and a TextRun takes no
    // Markdown.
    private static readonly Dictionary<string, string> Presets = new(StringComparer.OrdinalIgnoreCase)
    {
        ["slack"] = """{"text":"{{text|slack}}","mrkdwn":false}""",
        ["teams"] = """
            {"type":"message","attachments":[{"contentType":"application/vnd.microsoft.card.adaptive",
            "content":{"type":"AdaptiveCard","version":"1.4",
            "body":[{"type":"RichTextBlock","inlines":[{"type":"TextRun","text":"{{text}}"}]}]}}]}
            """,
    };

    private readonly string template;
    private readonly Func<string, string> escape;

    /// <param name="setting">Its place, for errors.</param>
    public BodyTemplate(string template, string contentType, string setting)
    {
        this.template = Presets.GetValueOrDefault(template, template);
        var isJson = contentType.Contains("json", StringComparison.OrdinalIgnoreCase);
        escape = isJson ? text => JsonSerializer.Serialize(text, ResultFormats.Json)[1..^1]
            : contentType.Contains("urlencoded", StringComparison.OrdinalIgnoreCase) ? Uri.EscapeDataString
            : contentType.Contains("xml", StringComparison.OrdinalIgnoreCase)
                || contentType.Contains("html", StringComparison.OrdinalIgnoreCase) ? WebUtility.HtmlEncode
            : text => text;

        var places = Place().Matches(this.template);
        if (places.Select(place => place.Groups[1].Value).Except(Fields).FirstOrDefault() is { } unknown)
        {
            throw new UsageException($"{setting}: {Nearest.Unknown("field", unknown, Fields)}");
        }

        if (isJson && !IsJson(Place().Replace(this.template, "x")))
        {
            throw new UsageException(
                $"{setting} is neither slack, teams nor JSON. "
                + """Put each field inside quotes, as in {"text": "{{text}}"}, or set another content_type.""");
        }

        IsPerRecipient = places.Any(place => place.Groups[1].Value == Recipient);
    }

    /// <summary>An offer is then sent once for each person who opted in.</summary>
    public bool IsPerRecipient { get; }

    public string Fill(Letter letter, string? recipient)
    {
        var fields = letter.ToJson();
        (fields[Recipient], fields["rule"], fields["subject"], fields["message"]) =
            (recipient, letter.Rule, letter.Subject, letter.Text);
        fields["text"] ??= $"{letter.Label}: {letter.Text}";
        return Place().Replace(template, place =>
        {
            var value = fields[place.Groups[1].Value]?.ToString() ?? "";
            return escape(place.Groups[2].Success ? ForSlack(value) : value);
        });
    }

    private static string ForSlack(string text) => text
        .Replace("&", "&amp;", StringComparison.Ordinal)
        .Replace("<", "&lt;", StringComparison.Ordinal)
        .Replace(">", "&gt;", StringComparison.Ordinal);

    private static bool IsJson(string text)
    {
        try
        {
            return JsonNode.Parse(text) is not null;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    [GeneratedRegex(@"\{\{\s*([^{}""]+?)\s*(\|\s*slack\s*)?\}\}")]
    private static partial Regex Place();
}
