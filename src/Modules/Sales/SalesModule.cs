using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Sales;

public static class SalesModule
{
    public static IServiceCollection AddSales(this IServiceCollection services)
    {
        foreach (var view in BuiltInViews.All)
        {
            services.AddSingleton(view);
        }

        return services
            .AddSingleton(new Migrations("sales", Migration.History("sale_lines", """
                transaction TEXT, store BIGINT, sku BIGINT, product BIGINT, category BIGINT, brand BIGINT, currency BIGINT, payment BIGINT,
                seller BIGINT, customer BIGINT, segment BIGINT, loyalty BIGINT, city BIGINT, country BIGINT, holiday BIGINT,
                store_type BIGINT, features BIGINT, quantity BIGINT, unit_price BIGINT, discount BIGINT, tax BIGINT, amount BIGINT,
                on_hand BIGINT, is_return BIGINT
                """)))
            .AddSingleton<SaleEnricher>()
            .AddSingleton<SalesHandler>()
            .AddSingleton<IEventHandler>(provider => provider.GetRequiredService<SalesHandler>())
            .AddSingleton<IHistoryObserver>(provider => provider.GetRequiredService<SalesHandler>())
            .AddSingleton<IDataset>(provider => provider.GetRequiredService<SalesHandler>().Views)
            .AddSingleton<IReferenceObserver, LateReference>()
            .AddSingleton<IEraser, CustomerEraser>()
            .AddWorker<SalesRetention>()
            .AddSingleton<ITransactionFeed, TransactionFeed>();
    }
}
