using System.CommandLine;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Publishing;

public static class PublishingModule
{
    private static readonly TimeSpan ShortestInterval = TimeSpan.FromMilliseconds(10);

    public static Command[] Commands() => [new ExportCommand()];

    public static IServiceCollection AddPublishing(this IServiceCollection services)
    {
        AddElasticsearch(services);
        AddKibana(services);
        AddKafkaViews(services);
        AddArchive(services);
        return services.AddSingleton(PublishingTables.Migrations);
    }

    public static IEndpointRouteBuilder MapPublishing(this IEndpointRouteBuilder routes)
    {
        RefuseWhatCannotBePublished(routes.ServiceProvider);
        routes.MapGet(
            RefusedDocuments.Route,
            (IStore store, string? format) => TableResults.Of(RefusedDocuments.List(store), format, "refused"))
            .WithSummary("The documents that Elasticsearch would not take")
            .Needs(Permission.Read);
        return routes;
    }

    private static void AddElasticsearch(IServiceCollection services)
    {
        var settings = services.AddSettings<ElasticsearchSettings>("elasticsearch");
        settings.Check();
        if (settings.Url.Count > 0)
        {
            foreach (var view in Dashboards.Views)
            {
                services.AddSingleton(view);
            }

            services.AddSingleton<IOutsideService>(provider => new ElasticsearchService(
                settings, provider.GetRequiredService<GeneralSettings>(), provider.GetRequiredService<IQueries>,
                provider.GetRequiredService<IStore>, provider.GetRequiredService<TimeProvider>()));
            AddPublisher<ElasticsearchTarget>(services, ElasticsearchTarget.Name, settings.Interval);
        }
    }

    private static void AddKibana(IServiceCollection services)
    {
        services.AddSingleton<IKibana, Kibanas>();
        if (services.AddSettings<KibanaSettings>("kibana").Url is { } url)
        {
            WebAddress.Parse(url, "kibana.url");
            services.AddSingleton(provider => provider.GetRequiredService<IKibana>().At(url));
        }
    }

    private static void AddKafkaViews(IServiceCollection services)
    {
        var views = new KafkaViews(services.AddSettings<Dictionary<string, KafkaViewSettings>>(KafkaViews.Section));
        views.Check();
        services.AddSingleton(views);
        foreach (var view in views.Entries.Keys)
        {
            services.AddSingleton(new OutgoingTopic(views.TopicOf(view), IsCompacted: true));
        }

        if (views.Entries.Count > 0)
        {
            AddPublisher<KafkaTarget>(services, KafkaTarget.Name, ShortestInterval);
        }
    }

    private static void AddArchive(IServiceCollection services)
    {
        var settings = services.AddSettings<ArchiveSettings>("archive");
        services
            .AddSingleton<IHistoryObserver, RewriteLog>()
            .AddSingleton(provider => new Archives(
                settings, provider.GetRequiredService<GeneralSettings>(), provider.GetRequiredService<IQueries>,
                place => ActivatorUtilities.CreateInstance<ArchiveContext>(provider, place)))
            .AddSingleton<IExporter>(provider => provider.GetRequiredService<Archives>());
        if (settings.To is { } address)
        {
            Bucket.Parse(address, settings);
            services.AddSingleton<IOutsideService>(provider => provider.GetRequiredService<Archives>());
            AddPublisher<ArchiveTarget>(services, ArchiveTarget.Name, settings.Interval);
        }
    }

    private static void AddPublisher<TTarget>(IServiceCollection services, string name, TimeSpan interval)
        where TTarget : ITarget
    {
        if (interval < ShortestInterval || interval > TimeSpan.FromDays(1))
        {
            throw new UsageException($"{name}.interval must be from 10ms to 1d.");
        }

        services.AddMetrics().AddWorker(provider => ActivatorUtilities.CreateInstance<Publisher>(
            provider, name, interval, (Func<ITarget>)(() => ActivatorUtilities.CreateInstance<TTarget>(provider))));
    }

    /// <summary>A misspelt view stops the server at its start, like any other wrong setting.</summary>
    private static void RefuseWhatCannotBePublished(IServiceProvider services)
    {
        var kafkaViews = services.GetRequiredService<KafkaViews>().Entries.Keys.ToList();
        (string Setting, List<string>? Names)[] choices =
        [
            ("elasticsearch.views", services.GetRequiredService<ElasticsearchSettings>().Views),
            ("archive.views", services.GetRequiredService<ArchiveSettings>().Views),
            (KafkaViews.Section, kafkaViews),
        ];
        foreach (var (setting, names) in choices.Where(choice => choice.Names is { Count: > 0 }))
        {
            PublishedView.Choose(services.GetRequiredService<IQueries>(), names, setting);
        }

        if (kafkaViews.Count > 0 && !services.GetRequiredService<IKafka>().IsConfigured)
        {
            throw new UsageException(
                $"{KafkaViews.Section} needs a cluster to write to. Set kafka.brokers, or give --kafka.");
        }
    }
}
