using System.ComponentModel.DataAnnotations;
using LiveInsight.Contracts;

namespace LiveInsight.Alerts;

internal sealed class RabbitMqSettings
{
    /// <summary><c>amqp://user:password@host:5672/vhost</c>, or <c>amqps://</c>.</summary>
    public string? Url { get; set; }
}

/// <summary>
/// Where some messages go, and which. It has one of <see cref="Email"/>, <see cref="Webhook"/> and <see cref="Topic"/>.
/// </summary>
internal sealed class SubscriberSettings
{
    public List<string> Email { get; set; } = [];

    public string? Webhook { get; set; }

    public string? Topic { get; set; }

    /// <summary>For alerts on a topic. Offers are always JSON.</summary>
    public MessageFormat Format { get; set; }

    /// <summary>Empty means every alert rule. Offers go only where <c>offer</c> is named.</summary>
    public List<string> Rules { get; set; } = [];

    /// <summary>The least that is sent.</summary>
    public AlertSeverity Severity { get; set; } = AlertSeverity.Warning;

    public List<string> Stores { get; set; } = [];

    /// <summary>Whether it also hears that an alert is over.</summary>
    public bool Resolved { get; set; } = true;

    /// <summary>How often a message that it fails on is tried before it is set aside. An outage uses up none.</summary>
    [Range(1, 1000)]
    public int Attempts { get; set; } = 8;

    /// <summary>An offer is about a crowd that is there now, so one that has waited this long is set aside.</summary>
    public TimeSpan OffersExpire { get; set; } = TimeSpan.FromMinutes(30);

    public string? Secret { get; set; }

    public string? Template { get; set; }

    public string ContentType { get; set; } = "application/json";

    public Dictionary<string, string> Headers { get; set; } = [];
}

internal enum SmtpSecurity
{
    Starttls,
    Tls,
    None,
}

internal sealed class SmtpSettings
{
    [Required]
    public string Host { get; set; } = "";

    [Range(1, 65_535)]
    public int Port { get; set; } = 587;

    /// <summary>By default TLS on port 465, none on this machine, and else STARTTLS.</summary>
    public SmtpSecurity? Security { get; set; }

    public string? User { get; set; }

    public string? Password { get; set; }

    /// <summary>A PEM file of the authority that signed the server's certificate.</summary>
    public string? CaFile { get; set; }

    [Required]
    public string From { get; set; } = "";
}
