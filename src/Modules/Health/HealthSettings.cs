namespace LiveInsight.Health;

internal sealed class HealthSettings
{
    /// <summary>Between readings; 0 takes none.</summary>
    public TimeSpan Interval { get; set; } = TimeSpan.FromSeconds(5);

    /// <summary>Slows intake while the host is critically hot, or short of memory or disk.</summary>
    public bool Guard { get; set; }

    /// <summary>How long the guard holds each batch back.</summary>
    public TimeSpan GuardPause { get; set; } = TimeSpan.FromSeconds(2);

    /// <summary>The folder that holds Linux's <c>proc</c> and <c>sys</c>.</summary>
    public string? Root { get; set; }

    /// <summary>Null looks on the PATH.</summary>
    public string? NvidiaSmi { get; set; }

    /// <summary>
    /// The address of LibreHardwareMonitor's web server, or the path of <c>LibreHardwareMonitorLib.dll</c>.
    /// </summary>
    public string? LibreHardwareMonitor { get; set; }
}
