using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Mall;

public static class MallModule
{
    public static IServiceCollection AddMall(this IServiceCollection services) => services
        .AddSingleton(new Migrations("mall", Migration.History("sightings", """
            device BIGINT, venue BIGINT, zone BIGINT, area BIGINT, sensor BIGINT, latitude BIGINT, longitude BIGINT, rssi BIGINT,
            dwell BIGINT, is_random_mac BIGINT
            """)))
        .AddSingleton<DeviceHasher>()
        .AddSingleton<IDeviceHasher>(provider => provider.GetRequiredService<DeviceHasher>())
        .AddSingleton<IEventHandler, SightingsHandler>();

    public static IEndpointRouteBuilder MapMall(this IEndpointRouteBuilder routes) => routes;
}
