using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Sales;

public static class SalesModule
{
    public static Command[] Commands() => [new ReceiptsCommand(), new TailCommand()];

    public static IServiceCollection AddSales(this IServiceCollection services)
    {
        foreach (var view in BuiltInViews.All)
        {
            services.AddSingleton(view);
        }

        services.AddSettings<FieldSettings>("fields");
        var hashesSellers = services.Instance<SettingsTree>().Get<bool>("hash_sellers");
        return services
            .AddSingleton(provider => SellerHasher.Create(hashesSellers, provider.GetRequiredService<IStore>()))
            .AddSingleton<ISaleModel, SaleModel>()
            .AddSingleton(new Migrations("sales", Migration.History("sale_lines", """
                transaction TEXT, store SPARSE 0, sku SPARSE 0, product SPARSE 0, category SPARSE 0, brand SPARSE 0, currency SPARSE 0,
                payment SPARSE 0, seller SPARSE 0, customer SPARSE 0, segment SPARSE 0, loyalty SPARSE 0, city SPARSE 0, country SPARSE 0,
                holiday SPARSE 0, store_type SPARSE 0, features SPARSE 0, quantity BIGINT, unit_price BIGINT, discount SPARSE 0,
                tax SPARSE 0, amount BIGINT, on_hand SPARSE NULL, is_return BIGINT
                """))
            {
                Declared = [SaleLine.Schema],
            })
            .AddSingleton<SalesHandler>()
            .AddSingleton<IEventHandler>(provider => provider.GetRequiredService<SalesHandler>())
            .AddSingleton<IHistoryObserver>(provider => provider.GetRequiredService<SalesHandler>())
            .AddSingleton<IDataset>(provider => provider.GetRequiredService<SalesHandler>().Views)
            .AddSingleton<IEraser, CustomerEraser>()
            .AddWorker<SalesRetention>()
            .AddSingleton<IFilledFields, FilledFields>()
            .AddSingleton<ISaleDays, SaleDays>()
            .AddSingleton<ICustomerSales, CustomerSales>()
            .AddSingleton<ISlotSales, SalesBySlot>()
            .AddSingleton<IReceipts, Receipts>()
            .AddSingleton<TransactionFeed>();
    }
}
