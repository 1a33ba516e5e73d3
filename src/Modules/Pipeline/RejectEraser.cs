namespace LiveInsight.Pipeline;

/// <summary>
/// Blanks the rejected records of a customer. Their place and reason stay, so the ledger can still be followed.
/// </summary>
internal sealed class RejectEraser : IEraser
{
    public Erasure? Erase(IStoreWriter store, Person kind, string id)
    {
        if (kind == Person.Customer)
        {
            // A record is stored as "name=value; name=value".
            store.Execute(
                "UPDATE rejects SET content = NULL WHERE strpos(lower('; ' || content || '; '), lower($1)) > 0",
                $"; {SaleLine.Customer}={NameKey.Tidy(id)}; ");
        }

        return null;
    }
}
