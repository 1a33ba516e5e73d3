namespace LiveInsight.Pipeline;

/// <summary>Adjacent events of a batch that came in one part.</summary>
internal readonly record struct PartRun(SubmissionPart Part, int First, int Count)
{
    public static List<PartRun> Of(ColumnBatch events, IReadOnlyList<SubmissionPart> parts)
    {
        var runs = new List<PartRun>();
        var partOf = events.Values(EventColumns.Part);
        for (var first = 0; first < partOf.Length; first += runs[^1].Count)
        {
            var next = partOf[first..].IndexOfAnyExcept(partOf[first]);
            runs.Add(new PartRun(parts[(int)partOf[first]], first, next > 0 ? next : partOf.Length - first));
        }

        return runs;
    }
}
