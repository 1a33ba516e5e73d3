namespace LiveInsight.Mall;

/// <summary>
/// An offer that names someone says where they were. They are known by that name, or by their device on the opt-in
/// list.
/// </summary>
internal sealed class RecipientEraser(DeviceLists lists, IOutbox outbox) : IEraser
{
    public Erasure? Erase(IStoreWriter store, Person kind, string id)
    {
        var keyOf = DeviceHasher.KeysIn(store);
        if ((kind == Person.Customer
            ? id
            : lists.OptIn.Hashed(keyOf).GetValueOrDefault(keyOf(id))) is { Length: > 0 } recipient)
        {
            outbox.Forget(store, recipient);
        }

        return null;
    }
}
