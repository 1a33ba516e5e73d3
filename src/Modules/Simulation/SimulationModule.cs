using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Simulation;

public static class SimulationModule
{
    public static IServiceCollection AddSimulation(this IServiceCollection services) => services;
}
