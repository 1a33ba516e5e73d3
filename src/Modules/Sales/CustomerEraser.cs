using static LiveInsight.Core.SaleLine;

namespace LiveInsight.Sales;

/// <summary>
/// Takes a customer off their lines. The lines keep their content keys, so loading the same export again does not bring
/// the customer back.
/// </summary>
internal sealed class CustomerEraser : IEraser
{
    public Erasure? Erase(IStoreWriter store, Person kind, string id)
    {
        if (kind != Person.Customer)
        {
            return null;
        }

        var key = NameKey.Of(Customer, id);
        var (lines, days) = store.Extent(Schema, Customer, key);
        store.ForgetNames(key);
        store.Clear(Schema, Customer, key);
        store.Clear(Schema, Merged.Single(pair => pair.Shown == Customer).Stated, key);
        return lines == 0 ? null : new Erasure(Schema, lines, days);
    }
}
