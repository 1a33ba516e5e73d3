using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Reference;

public static class ReferenceModule
{
    public static IServiceCollection AddReference(this IServiceCollection services) => services
        .AddSingleton(new StatedCalendar(services.Instance<SettingsTree>().Get<CalendarSettings>("calendar")?.Parse()))
        .AddSingleton(new Migrations("reference",
            new Migration("CREATE TABLE reference_tables (source TEXT, kind TEXT, revision BIGINT, content TEXT)")))
        .AddWorker<ReferenceData>()
        .AddSingleton<IEraser>(provider => provider.GetRequiredService<ReferenceData>())
        .AddSingleton<IReferenceData>(provider => provider.GetRequiredService<ReferenceData>());
}
