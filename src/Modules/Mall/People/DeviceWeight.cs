namespace LiveInsight.Mall;

/// <summary>
/// How much of a person a device stands for. The figures were fitted on a room with a true head count.
/// </summary>
internal static class DeviceWeight
{
    /// <summary>How long a phone stays for each address that it makes up and uses once.</summary>
    public const long OneOffStay = 35 * EventTime.MicrosPerSecond;

    // What lingers with a faint signal is probably behind a wall, and with a factory address a computer or a second
    // device.
    private const long Lingering = 10 * Durations.Minute;
    private const double FaintDb = 15, FactoryAddress = 0.45;

    /// <param name="rssi">Its usual loudest signal, in dBm. Null but for a MAC address that brought no place.</param>
    public static double Of(long stayLength, bool isRandomised, bool isOneOff, double? rssi, VisitSettings settings)
    {
        if (rssi is not { } signal || (stayLength < Lingering && !isOneOff))
        {
            return 1;
        }

        var inside = Math.Clamp((signal - settings.MinRssi) / FaintDb, 0, 1);
        return isRandomised ? inside : inside * FactoryAddress;
    }
}
