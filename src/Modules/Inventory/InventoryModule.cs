using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Inventory;

public static class InventoryModule
{
    public static IServiceCollection AddInventory(this IServiceCollection services) => services;

    public static IEndpointRouteBuilder MapInventory(this IEndpointRouteBuilder routes) => routes;
}
