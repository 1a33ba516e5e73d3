namespace LiveInsight.Ingestion;

/// <summary>
/// The real hasher needs the store's secret. Nothing here is stored or shown, so devices need not be told apart.
/// </summary>
internal sealed class UnstoredDevices : IDeviceHasher
{
    public static readonly Lazy<IDeviceHasher> Hasher = new(new UnstoredDevices());

    public void SetDevice(ColumnBatch sightings, int row, ReadOnlySpan<char> id) => sightings[Sighting.Device, row] = 1;
}
