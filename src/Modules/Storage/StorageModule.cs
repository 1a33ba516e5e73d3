using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Storage;

public static class StorageModule
{
    public static Command[] Commands() => [new BackupCommand(), new MigrateCommand()];

    /// <summary>The store opens when it is first asked for.</summary>
    public static IServiceCollection AddStorage(this IServiceCollection services)
    {
        services.AddSettings<StoreSettings>("store");
        services.AddSettings<RetentionSettings>("retention");
        if (services.Instance<GeneralSettings>().Database is null)
        {
            services.AddSingleton<SqlStore, DuckDbStore>().AddSingleton<IDuties, SoleProcessDuties>();
        }
        else
        {
            services.AddSingleton<PostgresDatabase>().AddSingleton<SqlStore, PostgresStore>()
                .AddSingleton<IDuties, PostgresDuties>();
            services.AddSingleton(new ProcessWide(typeof(PostgresDatabase)));
        }

        return services
            .AddSingleton(Migrator.StoreTables)
            .AddSingleton(new ProcessWide(typeof(IStore), typeof(SqlStore), typeof(IChangeFeed), typeof(ChangeFeed)))
            .AddSingleton<ChangeFeed>()
            .AddSingleton<IStore>(
                provider => provider.GetRequiredService<SqlStore>().Open(provider.GetServices<Migrations>()))
            .AddSingleton<IChangeFeed>(provider =>
            {
                // Opening the store tells the feed where it stands.
                provider.GetRequiredService<IStore>();
                return provider.GetRequiredService<ChangeFeed>();
            })
            .AddSingleton<IStoreCopier, StoreCopier>()
            .AddWorker<StoreWatch>();
    }
}
