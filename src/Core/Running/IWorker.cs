using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace LiveInsight.Core;

/// <summary>
/// Work that runs for as long as the server does. If it throws, the failure goes on the <see cref="StatusBoard"/> under
/// its name, and it is started again after a pause. The <see cref="WorkerRunner"/> reports its recovery, unless it does
/// so first.
/// </summary>
internal interface IWorker
{
    string Name { get; }

    /// <summary>Only one of the processes that share a database runs it at a time.</summary>
    bool RunsOnce => false;

    Task RunAsync(CancellationToken cancel);
}

/// <summary>Lets one process at a time hold a named duty.</summary>
internal interface IDuties
{
    /// <summary>Waits for the duty, then runs the work; its token is also cancelled if the duty is lost.</summary>
    Task HoldAsync(string name, Func<CancellationToken, Task> work, CancellationToken cancel);
}

internal static class WorkerServices
{
    public static IServiceCollection AddWorker<T>(this IServiceCollection services)
        where T : class, IWorker =>
        services.AddSingleton<T>().AddWorker(provider => provider.GetRequiredService<T>());

    public static IServiceCollection AddWorker(
        this IServiceCollection services, Func<IServiceProvider, IWorker> create) =>
        services.AddSingleton<IHostedService>(
            provider => ActivatorUtilities.CreateInstance<WorkerRunner>(provider, create(provider)));
}
