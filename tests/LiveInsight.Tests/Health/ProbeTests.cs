using System.Net;
using System.Net.Sockets;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Text;
using LiveInsight.Health;
using Microsoft.Extensions.Time.Testing;
using Machine = LiveInsight.Tests.Support.Machine;

namespace LiveInsight.Tests.Health;

public sealed class ProbeTests : IDisposable
{
    private readonly Sandbox sandbox = new();
    private readonly FakeTimeProvider clock = new();

    public ProbeTests()
    {
        sandbox.Kernel("proc/stat",
            "cpu  9 9 9 9 9 9 9 9 0 0\ncpu0 10 0 10 70 10 0 0 0 5 0\ncpu1 50 0 0 50 0 0 0 0 0 0\nintr 1 2 3 4 5 6");
        sandbox.Kernel("proc/meminfo", "MemTotal:        1000 kB\nMemFree:          100 kB\nMemAvailable:     750 kB");
    }

    private LinuxLoad Load => new(sandbox.PathOf("machine"), clock);

    [Fact]
    public void Without_limits_the_load_is_the_machines()
    {
        sandbox.Kernel("proc/self/cgroup", "0::/");
        sandbox.Kernel("sys/fs/cgroup/cpu.max", "max 100000");
        sandbox.Kernel("sys/fs/cgroup/memory.max", "max");
        sandbox.Kernel("proc/net/dev", """
            Inter-|   Receive                                                |  Transmit
             face |bytes    packets errs drop fifo frame compressed multicast|bytes    packets errs drop fifo colls carrier compressed
                lo: 999 1 0 0 0 0 0 0 999 1 0 0 0 0 0 0
              eth0:1500 1 0 0 0 0 0 0 700 1 0 0 0 0 0 0
            veth12: 999 1 0 0 0 0 0 0 999 1 0 0 0 0 0 0
            """);
        Assert.Equal(
            (new CpuTime(70, 200), 25, new Traffic(700, 1500)), (Load.Cpu(), Load.MemoryPercent(), Load.Network()));

        sandbox.Kernel("proc/self/status", "Name:\tliveinsight\nCpus_allowed_list:\t1,4-7");
        Assert.Equal(new CpuTime(50, 100), Load.Cpu());
    }

    [Theory]
    [InlineData(
        "0::/shop/server", "shop/cpu.max=50000 100000", "shop/cpu.stat=usage_usec 2000000", "shop/memory.max=100000",
        "shop/memory.current=90000", "shop/memory.stat=anon 1\ninactive_file 20000\nactive_file 10000",
        "shop/server/memory.max=max")]
    [InlineData("4:memory:/docker/abc\n2:cpu,cpuacct:/docker/abc\n0::/", "cpu/cpu.cfs_quota_us=50000",
        "cpu/cpu.cfs_period_us=100000",
        "cpu/cpuacct.usage=2000000000", "memory/memory.limit_in_bytes=100000", "memory/memory.usage_in_bytes=90000",
        "memory/memory.stat=inactive_file 1\ntotal_inactive_file 30000")]
    public void In_a_container_the_load_is_a_share_of_its_limits(string groups, params string[] files)
    {
        sandbox.Kernel("proc/self/cgroup", groups);
        Array.ForEach(files, file => sandbox.Kernel($"sys/fs/cgroup/{file.Split('=')[0]}", file.Split('=')[1]));
        var load = Load;
        clock.Advance(TimeSpan.FromSeconds(10));

        Assert.Equal((new CpuTime(2, 5), 60), (load.Cpu(), load.MemoryPercent()));
    }

    [Fact]
    public async Task Kernel_sensors_give_only_processors_and_graphics_cards()
    {
        var sensors = new KernelSensors(sandbox.PathOf("machine"));
        Assert.Empty(await sensors.ReadAsync(default));

        sandbox.Driver(0, "acpitz", (1, null, "99000"));
        sandbox.Driver(1, "nvme", (1, "Composite", "98000"));
        sandbox.Kernel("sys/class/thermal/thermal_zone0/type", "cpu-thermal");
        sandbox.Kernel("sys/class/thermal/thermal_zone0/temp", "47200");
        Assert.Equal([new(Chip.Cpu, "cpu-thermal", 47.2)], await sensors.ReadAsync(default));

        sandbox.Driver(2, "k10temp", (1, "Tctl", "82000"), (2, "Tdie", "55000"), (5, "Tccd1", ""));
        sandbox.Driver(3, "amdgpu", (1, "edge", "60000"), (2, "junction", "91000"));
        Assert.Equal(
            [new(Chip.Cpu, "k10temp Tdie", 55), new(Chip.Gpu, "amdgpu edge", 60)], await sensors.ReadAsync(default));
    }

    [Fact]
    public async Task Nvidia_smi_gives_the_cards_that_have_a_sensor()
    {
        // Made by another process: a file that this one has had open for writing may be busy when it is run.
        var script = sandbox.Write("script", "#!/bin/sh\necho '0, NVIDIA RTX A4000, 66'\necho '1, Tesla T4, [N/A]'\n");
        Machine.Run("install", ["-m", "755", script, sandbox.PathOf("nvidia-smi")]);

        Assert.Equal([new(Chip.Gpu, "NVIDIA RTX A4000 #0", 66)],
            await new NvidiaSmi(sandbox.PathOf("nvidia-smi")).ReadAsync(default));
        await Assert.ThrowsAsync<RefusalException>(() => new NvidiaSmi("/bin/false").ReadAsync(default));
    }

    [Fact]
    public async Task The_hardware_monitors_web_server_is_read_in_every_spelling()
    {
        var body = Encoding.UTF8.GetBytes("""
            {"id":0,"Text":"Sensor","Value":"Value","Children":[{"Text":"PC","Children":[
              {"Text":"Core (Tctl/Tdie)","SensorId":"/amdcpu/0/temperature/2","Type":"Temperature","Value":"45,5 °C","Children":[]},
              {"Text":"CPU Package","SensorId":"/intelcpu/0/temperature/0","Type":"Temperature","Value":"122.0 °F","Children":[]},
              {"Text":"Core #1 Distance to TjMax","SensorId":"/intelcpu/0/temperature/5","Type":"Temperature","Value":"55.0 °C"},
              {"Text":"CPU Total","SensorId":"/intelcpu/0/load/0","Type":"Load","Value":"80.0 %","RawValue":80},
              {"Text":"GPU Core","SensorId":"/gpu-nvidia/0/temperature/0","Type":"Temperature","Value":"61.0 °C","RawValue":61.25},
              {"Text":"GPU Core","SensorId":"/gpu-amd/0/temperature/0","Type":"Temperature","Value":"-","RawValue":"NaN"},
              {"Text":"Drive","SensorId":"/nvme/0/temperature/0","Type":"Temperature","Value":"70.0 °C"}]}]}
            """);
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var monitor = new HardwareMonitorServer(new Uri($"http://admin:p%40ss@{listener.LocalEndpoint}"));
        var reading = monitor.ReadAsync(default);

        using var client = await listener.AcceptTcpClientAsync().WaitAsync(TimeSpan.FromMinutes(1));
        var request = new List<string>();
        for (var reader = new StreamReader(client.GetStream()); await reader.ReadLineAsync() is { Length: > 0 } line;)
        {
            request.Add(line);
        }

        await client.GetStream()
            .WriteAsync(
                (byte[])[.. Encoding.ASCII.GetBytes($"HTTP/1.1 200 OK\r\nContent-Length: {body.Length}\r\n\r\n"),
                    .. body]);

        Assert.Equal(
            [new(Chip.Cpu, "Core (Tctl/Tdie)", 45.5), new(Chip.Cpu, "CPU Package", 50),
                new(Chip.Gpu, "GPU Core", 61.25)], await reading);
        Assert.Equal("GET /data.json HTTP/1.1", request[0]);
        Assert.Contains($"Authorization: Basic {Convert.ToBase64String("admin:p@ss"u8)}", request);
    }

    [Fact]
    public async Task The_hardware_monitors_library_is_loaded_from_its_path()
    {
        using var library = new HardwareMonitorLibrary(typeof(ProbeTests).Assembly.Location);

        Assert.Equal(
            [new(Chip.Cpu, "CPU Package", 61.5), new(Chip.Gpu, "GPU Core", 48)], await library.ReadAsync(default));
    }

    [Fact]
    public async Task The_library_for_the_old_framework_is_refused_with_the_download_to_take()
    {
        var (metadata, image) = (new MetadataBuilder(), new BlobBuilder());
        metadata.AddModule(
            0, metadata.GetOrAddString("LibreHardwareMonitorLib.dll"), metadata.GetOrAddGuid(Guid.NewGuid()), default,
            default);
        metadata.AddAssemblyReference(
            metadata.GetOrAddString("mscorlib"), new Version(4, 0, 0, 0), default, default, default, default);
        new ManagedPEBuilder(
            PEHeaderBuilder.CreateLibraryHeader(), new MetadataRootBuilder(metadata),
            new BlobBuilder()).Serialize(image);
        using var library = new HardwareMonitorLibrary(sandbox.Write("LibreHardwareMonitorLib.dll", image.ToArray()));

        Assert.Contains(
            ".NET 10 download", (await Assert.ThrowsAsync<RefusalException>(() => library.ReadAsync(default))).Message);
    }

    public void Dispose() => sandbox.Dispose();
}
