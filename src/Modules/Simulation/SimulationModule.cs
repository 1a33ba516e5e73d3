using System.CommandLine;
using LiveInsight.Simulation.Demo;
using LiveInsight.Simulation.Sending;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Simulation;

public static class SimulationModule
{
    public static Command[] Commands() => [new ReplayCommand(), new SimulateCommand()];

    public static IServiceCollection AddSimulation(this IServiceCollection services)
    {
        services.AddSettings<SendSettings>("send");
        if (services.Any(service => service.ServiceType == typeof(SendPlan)))
        {
            services.AddSingleton<Sender>().AddSingleton<IDeviceHasher, TravellingDevices>();
        }

        return services.AddSingleton(new DemoSize()).AddSingleton<IDemo, DemoFeed>();
    }

    /// <summary>Makes a folder the demo's own, or refuses it. Gives the path of the demo's settings file.</summary>
    public static string PrepareDemo(string folder) => DemoFolder.Prepare(folder);
}
