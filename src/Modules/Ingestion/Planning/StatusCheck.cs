namespace LiveInsight.Ingestion;

/// <summary>Refuses a table whose status column has words that are neither counted nor not counted.</summary>
internal static class StatusCheck
{
    private const int MostWordsNamed = 12;

    /// <summary>The column asks a question, as <c>is_void</c> does, and its cells say yes or no.</summary>
    public static bool IsFlag(Plan plan) => plan.ColumnOf(Field.Status) is >= 0 and var column
        && ((string[])["void", "cancel", "storn"]).Any(stem => plan.Header.Keys[column].Contains(stem, StringComparison.Ordinal));

    public static void Run(Plan plan, Evidence evidence)
    {
        if (!evidence.IsWhole || !plan.Sources.TryGetValue(Field.Status, out var source) || IsFlag(plan))
        {
            return;
        }

        var (statuses, unknown, hasKnown) = (plan.NewStatuses(), new SortedSet<string>(StringComparer.OrdinalIgnoreCase), false);
        foreach (var row in evidence.Own().Where(row => !Words.IsBlankValue(row[source.Column])))
        {
            if (statuses.Of(row[source.Column]) is not null)
            {
                hasKnown = true;
            }
            else if (unknown.Count < MostWordsNamed)
            {
                unknown.Add(Words.Shown(row[source.Column]));
            }
        }

        // "Estado" and "Stato" also name a part of an address.
        if (!hasKnown && !source.IsStated && plan.Header.Keys[source.Column] is "estado" or "stato" or "etat")
        {
            plan.Sources.Remove(Field.Status);
        }
        else if (unknown.Count > 0)
        {
            var words = string.Join(',', unknown);
            throw new RefusalException(
                $"{plan.Quote(source.Column)} has statuses that are not known as a sale or as none: {string.Join(", ", unknown)}. "
                + $"Pass --set \"counted={words}\" or --set \"not_counted={words}\", or list them under statuses in the settings.");
        }
    }
}
