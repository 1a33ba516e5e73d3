namespace LiveInsight.Health;

/// <summary>Which of LibreHardwareMonitor's temperature sensors count.</summary>
internal static class HardwareMonitor
{
    public const string Name = "LibreHardwareMonitor";

    // A distance to the limit is typed as a temperature too. The others run hotter by design than the limits mean.
    private static readonly string[] LeftOut = ["Distance to TjMax", "Hot Spot", "Junction", "GPU Memory", "GPU VR"];

    public static bool Counts(string sensor) =>
        !LeftOut.Any(words => sensor.Contains(words, StringComparison.OrdinalIgnoreCase));

    /// <summary>Tctl is a fan-control figure that reads high, so it gives way to the die's own.</summary>
    public static List<Temperature> WithoutControlFigure(List<Temperature> readings) =>
        readings.Exists(reading => reading.Sensor == "Core (Tdie)")
            ? readings.FindAll(reading => reading.Sensor != "Core (Tctl)")
            : readings;
}
