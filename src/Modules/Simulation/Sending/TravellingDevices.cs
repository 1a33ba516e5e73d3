using System.Globalization;

namespace LiveInsight.Simulation.Sending;

/// <summary>
/// Carries device ids through a sender, which has no installation's secret; the receiver hashes them.
/// A MAC address arrives as itself, so that the receiver's lists apply. Any other id becomes one, always the same.
/// </summary>
internal sealed class TravellingDevices : IDeviceHasher
{
    private const long MacBits = (1L << 48) - 1;
    private const long GroupBit = 1L << 40;
    private const long LocalBit = 1L << 41;

    // Keeps the address of all zeros from reading as an unset cell.
    private const long IsSet = 1L << 48;

    public static string MacOf(ColumnBatch sightings, int row) =>
        string.Join(':', (sightings[Sighting.Device, row] & MacBits).ToString("X12", CultureInfo.InvariantCulture)
            .Chunk(2).Select(pair =>
            new string(pair)));

    public void SetDevice(ColumnBatch sightings, int row, ReadOnlySpan<char> id)
    {
        var text = id.Trim().ToString().ToUpperInvariant();
        if (text.Length == 0)
        {
            return;
        }

        var digits = string.Concat(text.Where(letter => letter is not (':' or '-' or '.' or ' ')));
        var mac = digits.Length == 12
            && long.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var parsed)
            ? parsed
            : KeyHash.Of(text) & MacBits & ~(GroupBit | LocalBit);
        sightings[Sighting.Device, row] = mac | IsSet;
        sightings[Sighting.IsRandomMac, row] = (mac & LocalBit) == 0 ? 0 : 1;
    }
}
