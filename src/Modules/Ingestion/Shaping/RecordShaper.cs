namespace LiveInsight.Ingestion;

/// <summary>Shapes records of any header, each with its <see cref="RowShaper"/>.</summary>
internal sealed class RecordShaper(Planner planner)
{
    private const int MostHeaders = 1_000;

    private readonly Dictionary<Header, RowShaper?> shapers = [];

    public RowShaper? For(Header header)
    {
        if (!shapers.TryGetValue(header, out var shaper))
        {
            if (shapers.Count == MostHeaders)
            {
                shapers.Clear();
            }

            shapers[header] = shaper = RowShaper.For(header, planner);
        }

        return shaper;
    }

    /// <summary>False for what is no record.</summary>
    public bool Shape(Record record, ref Row? above)
    {
        var isRecord = record.Count == 0;
        for (var index = 0; index < record.Count; index++)
        {
            string? problem = null;
            isRecord |= For(record[index].Header)?.Shape(record[index], ref above, out problem) ?? true;
            if (problem is not null)
            {
                record.Fail(problem);
            }
        }

        return isRecord;
    }
}
