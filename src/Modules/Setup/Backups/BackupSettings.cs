using System.ComponentModel.DataAnnotations;

namespace LiveInsight.Setup;

internal sealed class BackupSettings
{
    /// <summary>Where a backup is written each day. Null writes none.</summary>
    public string? Folder { get; set; }

    /// <summary>How many of the newest stay.</summary>
    [Range(1, 1000)]
    public int Keep { get; set; } = 7;

    /// <summary>In the business's time zone.</summary>
    public TimeOnly At { get; set; } = new(3, 0);
}
