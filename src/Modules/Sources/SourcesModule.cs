using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Sources;

public static class SourcesModule
{
    public static IServiceCollection AddSources(this IServiceCollection services)
    {
        var settings = services.AddSettings<SourceSettings>("sources");
        var tcp = services.AddSettings<TcpSettings>("tcp");
        services.AddSingleton(TakenRows.Migrations)
            .AddSingleton<RequestBodies>()
            .AddSingleton<PostIntake>()
            .AddSingleton<LineIntake>()
            .AddSingleton<SqlPolling>()
            .AddWorker<PassingPositions>();
        AddChanges(services, settings);

        // Only serve has served files. The demo also runs a server, and must keep clear of real data.
        var isServing = services.Any(service => service.ServiceType == typeof(ServedFiles));
        if (isServing)
        {
            AddListeners(services, settings, tcp);
        }

        void AddPolled<T>(Func<IServiceProvider, T> create)
            where T : class, IWorker, IOutsideService
        {
            services.AddSingleton<IOutsideService>(create);
            if (isServing)
            {
                services.AddWorker(create);
            }
        }

        foreach (var (name, feed) in settings.Feeds)
        {
            AddPolled(provider => new LineFeed(name, feed, provider));
        }

        foreach (var (name, sql) in settings.Sql)
        {
            sql.Check(name);
            AddPolled(provider => new SqlSource(
                name, sql, provider.GetRequiredService<GeneralSettings>(), provider.GetRequiredService<SqlPolling>));
        }

        return services;
    }

    public static IEndpointRouteBuilder MapSources(this IEndpointRouteBuilder routes)
    {
        PostRoutes.Map(routes);
        return routes;
    }

    private static void AddChanges(IServiceCollection services, SourceSettings settings)
    {
        foreach (var (name, webhook) in settings.Webhooks)
        {
            webhook.Check(name);
        }

        services.AddSingleton<ChangeResolver>()
            .AddSingleton<IChangeDecoders, ChangeDecoders>()
            .AddSingleton<PostedChanges>()
            .AddSingleton<SquareApi>()
            .AddSingleton<WebhookIntake>()
            .AddSingleton<IEraser, SourceRowEraser>()
            .AddSingleton<IHistoryObserver, SourceRowRetention>()
            .AddSingleton(ChangeWatch.Burst)
            .AddWorker<ChangeWatch>();
    }

    private static void AddListeners(IServiceCollection services, SourceSettings settings, TcpSettings tcp)
    {
        var general = services.Instance<GeneralSettings>();
        var isFromBrowser = services.Instance<SettingsTree>().Given(["sources", "files"]) is null;
        var bounds = isFromBrowser ? services.Instance<AllowedFolders>() : null;
        if (FollowedPath.All(services.Instance<ServedFiles>(), settings, general, bounds) is { Count: > 0 } paths)
        {
            services.AddSingleton<IReadOnlyList<FollowedPath>>(paths).AddHostedService<FileStart>()
                .AddWorker<FileFollower>();
        }

        if (tcp.Port is not null)
        {
            services.AddSingleton(new TcpGate(tcp, general)).AddHostedService<LineListener>();
        }
    }
}
