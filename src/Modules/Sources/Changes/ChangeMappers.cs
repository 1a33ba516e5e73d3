using System.Text.Json;

namespace LiveInsight.Sources;

/// <summary>
/// Keeps a decoder for each table, so that its columns are read one way throughout. Used only under the write lock.
/// </summary>
internal sealed class ChangeMappers(IStreamDecoders decoders)
{
    private const int MostKept = 1_000;

    private static readonly RecordShape StatusShape = new(["transaction", "status", "amount"]);

    private readonly Dictionary<string, ChangeMapper> kept = [];

    public ChangeMapper For(string table, StoredOptions options)
    {
        if (kept.Count >= MostKept)
        {
            kept.Clear();
        }

        try
        {
            var key = table + JsonSerializer.Serialize(options);
            return kept.GetValueOrDefault(key)
                ?? (kept[key] = new ChangeMapper(decoders.Create(options.Reading, messagesStandAlone: true)));
        }
        catch (RefusalException refusal)
        {
            return new ChangeMapper(null, refusal.Message);
        }
    }

    /// <summary>Whether the lists of statuses say that a sale with this one does not count.</summary>
    public bool IsVoid(string status)
    {
        var mapped =
            For("", StoredOptions.Of(new ReadOptions())).Map(new NestedRecord(StatusShape, ["1", status, 1m]), default);
        return mapped.Batches is [{ Count: 1 } lines] && lines[SaleLine.VoidStatus, 0] != 0;
    }
}

/// <summary>Maps one record at a time.</summary>
/// <param name="refusal">Why there is no decoder: the stored options have become wrong.</param>
internal sealed class ChangeMapper(IStreamDecoder? decoder, string refusal = "")
{
    /// <param name="continuesOrder">
    /// It is a further line of the last record's order, whose sums are given out already.
    /// </param>
    public Parcel Map(NestedRecord record, MessagePlace place, bool continuesOrder = false)
    {
        if (decoder is null)
        {
            return new Parcel { Rejects = { new Reject("", refusal) } };
        }

        if (!continuesOrder)
        {
            decoder.ForgetOrders();
        }

        decoder.Add(record.Shape, record.Values, place);
        return decoder.Flush();
    }
}
