using System.Text.Json;

namespace LiveInsight.Sources;

/// <summary>Takes a customer off the remembered rows, so that restating an order does not bring them back.</summary>
internal sealed class SourceRowEraser(IColumnMeanings meanings) : IEraser
{
    public Erasure? Erase(IStoreWriter store, Person kind, string id)
    {
        if (kind != Person.Customer)
        {
            return null;
        }

        var (tables, rows) = (new SourceTables(store), new SourceRows(store));
        var (customer, written) = (NameKey.Of(SaleLine.Customer, id), JsonEncodedText.Encode(NameKey.Tidy(id)).Value);
        rows.Load(store.Query(
            "SELECT row_key FROM source_rows WHERE strpos(lower(cells), lower($1)) > 0", row => row.Whole(0), written));
        foreach (var row in rows.All)
        {
            bool NamesThem(string column) =>
                meanings.FieldOf(column, tables[row.Table].Options.Reading) == SaleLine.Customer.Name
                && NameKey.Of(SaleLine.Customer, row.Cells.Text(column)) == customer;
            row.Cells = row.Cells.Keys.Any(NamesThem) ? row.Cells.Without(NamesThem) : row.Cells;
        }

        rows.Save();
        return null;
    }
}
