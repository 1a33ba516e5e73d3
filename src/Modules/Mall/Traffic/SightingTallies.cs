namespace LiveInsight.Mall;

/// <summary>Counts the sightings of the days that are not closed.</summary>
internal sealed class SightingTallies(MallSettings settings, Venues venues)
{
    /// <summary>Answers queries with the same bounds in one pass.</summary>
    /// <param name="fits">By venue; null leaves people uncalibrated.</param>
    public List<Dictionary<RowKey, Counts>> Count(
        TraceReader reader, IReadOnlyList<Query> queries, IReadOnlyDictionary<long, Fit>? fits)
    {
        var questions = queries.Select(query => new Question(query, reader.State.ClosedBefore)).ToList();
        var tallies = questions.ConvertAll(question => new TrafficTally(question, settings.Visits, venues, fits));
        if (queries is not [{ Measures: ["readings"] }] || !reader.TryFeedReadings(questions[0], tallies[0]))
        {
            var findsReturning =
                questions.Exists(question => question.Asks("returning_visitors") || question.Asks("new_visitors"));
            reader.Feed(questions, tallies, findsReturning);
        }

        return tallies.ConvertAll(tally => tally.Finish(reader.Store));
    }
}
