using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Reference;

public static class ReferenceModule
{
    public static IServiceCollection AddReference(this IServiceCollection services) => services
        .AddSingleton(new StatedCalendar(services.Instance<SettingsTree>().Get<CalendarSettings>("calendar")?.Parse()))
        .AddSingleton(StoredReference.Migrations)
        .AddWorker<ReferenceData>()
        .AddSingleton<IEraser>(provider => provider.GetRequiredService<ReferenceData>())
        .AddSingleton<IReferenceData>(provider => provider.GetRequiredService<ReferenceData>());
}
