using System.Net.NetworkInformation;

namespace LiveInsight.Health;

/// <summary>Running totals of processor time, in any one unit.</summary>
internal readonly record struct CpuTime(double Busy, double Available);

/// <summary>Running totals of bytes.</summary>
internal readonly record struct Traffic(long Sent, long Received);

/// <summary>What an operating system tells of its load. Each answer is null where it tells nothing.</summary>
internal interface ILoadProbe
{
    CpuTime? Cpu() => null;

    double? MemoryPercent() => null;

    Traffic? Network()
    {
        var cards = NetworkInterface.GetAllNetworkInterfaces()
            .Where(card => card.OperationalStatus == OperationalStatus.Up)
            .Where(card => card.NetworkInterfaceType != NetworkInterfaceType.Loopback)
            .Select(card => card.GetIPStatistics())
            .ToList();
        return new Traffic(cards.Sum(card => card.BytesSent), cards.Sum(card => card.BytesReceived));
    }
}
