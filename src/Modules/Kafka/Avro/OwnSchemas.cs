using System.Globalization;
using Avro;

namespace LiveInsight.Kafka;

/// <summary>The files of <c>schemas/</c>, which are built into the program.</summary>
internal static class OwnSchemas
{
    public static readonly AvroSchema Sale = Load("sale");
    public static readonly AvroSchema Sighting = Load("sighting");
    public static readonly AvroSchema StockMovement = Load("stock-movement");
    public static readonly AvroSchema Count = Load("count");
    public static readonly AvroSchema ViewRow = Load("view-row");
    public static readonly AvroSchema Alert = Load("alert");

    public static readonly IReadOnlyList<AvroSchema> Messages = [Sale, Sighting, StockMovement, Count, ViewRow, Alert];

    /// <summary>
    /// What earlier releases wrote. Their messages name a schema by its fingerprint, and must stay readable.
    /// </summary>
    public static readonly IReadOnlyList<AvroSchema> Earlier = [Load("sale-1"), Load("stock-movement-1")];

    public static readonly IReadOnlyDictionary<string, AvroSchema> Generators =
        new[] { "purchases", "mall-sensors" }.ToDictionary(name => name, Load);

    public static AvroSchema Of(TableSchema kind) =>
        kind == SaleLine.Schema ? Sale
        : kind == Core.Sighting.Schema ? Sighting
        : kind == DoorCount.Schema ? Count
        : StockMovement;

    private static AvroSchema Load(string name)
    {
        using var text = new StreamReader(typeof(OwnSchemas).Assembly.GetManifestResourceStream(name)!);
        return new AvroSchema(text.ReadToEnd());
    }
}
