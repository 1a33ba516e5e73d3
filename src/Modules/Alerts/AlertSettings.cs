using System.ComponentModel.DataAnnotations;

namespace LiveInsight.Alerts;

internal sealed class AlertSettings
{
    /// <summary>An alert that rests on events older than this is kept, and nobody is told of it.</summary>
    public TimeSpan HistoryAfter { get; set; } = TimeSpan.FromHours(24);

    /// <summary>How many weeks back the sales rules look for what is usual.</summary>
    [Range(2, 26)]
    public int UsualWeeks { get; set; } = 6;

    public Dictionary<string, RuleSettings> Rules { get; set; } = [];

    public Dictionary<string, ThresholdSettings> Thresholds { get; set; } = [];

    public Dictionary<string, SubscriberSettings> Subscribers { get; set; } = [];

    public SmtpSettings? Smtp { get; set; }
}

/// <summary>What users change of a built-in rule.</summary>
internal sealed class RuleSettings
{
    public bool? Enabled { get; set; }

    public double? Warning { get; set; }

    public double? Critical { get; set; }

    [Range(0, 1e12)]
    public double? Hysteresis { get; set; }

    public TimeSpan? For { get; set; }

    public TimeSpan? CoolDown { get; set; }

    /// <summary>For a sales rule, how many standard deviations from the usual a count must be.</summary>
    [Range(0.0, 100.0)]
    public double? Sigmas { get; set; }
}

/// <summary>A rule of the user's own: a limit on a measure of any view or dataset.</summary>
internal sealed class ThresholdSettings
{
    [Required]
    public string View { get; set; } = "";

    [Required]
    public string Measure { get; set; } = "";

    public double? Above { get; set; }

    public double? Below { get; set; }

    public double? Critical { get; set; }

    public List<string> By { get; set; } = [];

    public Window? Window { get; set; }

    public Dictionary<string, List<string>> Where { get; set; } = [];

    [Range(0, 1e12)]
    public double? Hysteresis { get; set; }

    public TimeSpan For { get; set; }

    public TimeSpan? CoolDown { get; set; }
}
