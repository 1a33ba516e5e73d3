using LiveInsight.Ingestion;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Tests.Files;

/// <summary>The readers without the host around them, for tests that read thousands of inputs.</summary>
internal static class ReaderHarness
{
    public static Readers Create()
    {
        var services = new ServiceCollection().AddSingleton(new SettingsTree(new SettingNode("test")))
            .AddSingleton(new GeneralSettings("/", "/"));
        LiveInsight.Kafka.KafkaModule.AddKafka(
            services.AddIngestion().AddSingleton(TimeProvider.System).AddSingleton<IDeviceHasher,
            NoDevices>());
        return services.BuildServiceProvider().GetRequiredService<Readers>();
    }

    public static IEnumerable<long> Cells(this Parcel parcel, Column column) =>
        parcel.For(SaleLine.Schema).Values(column).ToArray();

    private sealed class NoDevices : IDeviceHasher
    {
        public void SetDevice(ColumnBatch sightings, int row, ReadOnlySpan<char> id) =>
            sightings[Sighting.Device, row] = 1;
    }
}
