using LiveInsight.Contracts;

namespace LiveInsight.Core;

/// <summary>Messages that go to the bus and the subscribers if, and only if, the transaction commits.</summary>
internal interface IOutbox
{
    void Add(IStoreWriter store, OfferTriggered offer);

    /// <summary>Takes a name off the recipients of every offer that is still stored.</summary>
    void Forget(IStoreWriter store, string recipient);
}
