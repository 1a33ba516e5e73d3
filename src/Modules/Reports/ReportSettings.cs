using System.Net.Mail;

namespace LiveInsight.Reports;

internal enum Frequency
{
    /// <summary>It covers yesterday.</summary>
    Day,

    /// <summary>It covers last week.</summary>
    Week,
}

/// <summary>An entry of <c>reports</c>.</summary>
internal sealed class ReportSettings
{
    public Frequency Every { get; set; }

    /// <summary>For a weekly one.</summary>
    public DayOfWeek On { get; set; } = DayOfWeek.Monday;

    /// <summary>In the zone of the recipient's stores.</summary>
    public TimeOnly At { get; set; } = new(7, 0);

    /// <summary>A saved view to send in place of the trade report.</summary>
    public string? View { get; set; }

    public bool Enabled { get; set; } = true;

    /// <summary>By e-mail address, or for a webhook by any name.</summary>
    public Dictionary<string, RecipientSettings> To { get; set; } = [];

    public bool IsDueOn(DateOnly date) => Every == Frequency.Day || date.DayOfWeek == On;

    public void Check(string name, bool hasMailServer)
    {
        foreach (var (recipient, settings) in To)
        {
            var complaint = settings.Webhook switch
            {
                null when !MailAddress.TryCreate(recipient, out var address) || address.Address != recipient =>
                    $"'{recipient}' is not one e-mail address. Write it as name@example.com, or give it a webhook",
                null when !hasMailServer => "sends e-mail, so alerts.smtp needs a host and a from address",
                not null when !(Uri.TryCreate(settings.Webhook, UriKind.Absolute, out var url)
                    && url is { Scheme: "http" or "https", UserInfo: "" }) =>
                    $"the webhook of {recipient} must be an http:// or https:// address with no login in it",
                _ => null,
            };
            if (complaint is not null)
            {
                throw new UsageException($"reports.{name}: {complaint}.");
            }
        }
    }
}

internal sealed class RecipientSettings
{
    /// <summary>The only stores that they see. Empty means all.</summary>
    public List<string> Stores { get; set; } = [];

    public string? Webhook { get; set; }

    /// <summary>Signs what is posted to the webhook.</summary>
    public string? Secret { get; set; }
}
