namespace LiveInsight.Ingestion;

/// <summary>The shapes that a stream or a file has shown lately. Optional fields make a few of them.</summary>
internal sealed class JsonShapes
{
    private const int MostKept = 8;

    // Records that are all different must not each pay for a plan.
    private const int MissesPerNewShape = 64;

    private readonly List<JsonShape> known = [];
    private int misses;

    /// <summary>False when the record has to be parsed in full.</summary>
    public bool TryRead(ReadOnlySpan<byte> json, Record record)
    {
        if (known.Count == 0)
        {
            return false;
        }

        var row = record.AddRow();
        var text = row.LoadUtf8(json);
        foreach (var shape in known)
        {
            if (shape.TryCut(text, row))
            {
                return true;
            }
        }

        record.Start(record.Position);
        return false;
    }

    /// <inheritdoc cref="JsonShape(ReadOnlySpan{byte}, List{Range}, Header)"/>
    public void Learn(ReadOnlySpan<byte> record, List<Range> values, Header header)
    {
        if (known.Count == MostKept && ++misses % MissesPerNewShape != 0)
        {
            return;
        }

        known.Insert(0, new JsonShape(record, values, header));
        if (known.Count > MostKept)
        {
            known.RemoveAt(MostKept);
        }
    }
}
