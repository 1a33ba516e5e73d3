using System.Globalization;
using System.Runtime.InteropServices;

namespace LiveInsight.Mall;

/// <summary>How many journeys took each path on each closed day, with no device and no time of day.</summary>
internal static class ClosedJourneys
{
    private static readonly ColumnList List = new();
    private static readonly Column Day = List.Whole("local_day"), Clock = List.Whole("time_zone"),
        Venue = List.Whole("venue");
    private static readonly Column Journeys = List.Whole("journeys"), Steps = List.Text("steps");
    private static readonly TableSchema Schema = new("closed_journeys", List.All);

    public static ColumnBatch Compute(TraceReader reader, VisitSettings settings, Venues venues, Query range)
    {
        var counted = new Dictionary<(long Day, long Clock, long Venue, string Steps), long>();
        var question = new Question(range, reader.State.ClosedBefore);
        void Found(Moment start, long venue, IReadOnlyList<long> steps) => CollectionsMarshal.GetValueRefOrAddDefault(
            counted,
            (start.Day, start.TimeZone, venue,
                string.Join(' ', steps.Select(step => step.ToString(CultureInfo.InvariantCulture)))),
            out _)++;

        reader.Feed([question], [new JourneyTally(question, settings, venues, Found)], findsReturning: false);
        var rows = new ColumnBatch(Schema);
        foreach (var (key, journeys) in counted)
        {
            var row = rows.AddRows();
            (rows[Day, row], rows[Clock, row], rows[Venue, row], rows[Journeys, row]) =
                (key.Day, key.Clock, key.Venue, journeys);
            rows.Texts(Steps)[row] = key.Steps;
        }

        return rows;
    }

    public static void Read(
        TraceReader reader, Question question, Action<Moment, long, IReadOnlyList<long>, long> found)
    {
        if (question.Days.First >= reader.State.ClosedBefore || question.NeedsHours
            || question.Query.Window is { IsCalendar: false })
        {
            return;
        }

        var rows = reader.Store.Load(Schema, $"{question.Days.Sql} AND {question.VenueSql}");
        for (var row = 0; row < rows.Count; row++)
        {
            var day = new Moment(rows[Day, row] * EventTime.MicrosPerDay, 0, rows[Clock, row]);
            if (question.Holds(day))
            {
                found(
                    day,
                    rows[Venue, row],
                    [.. rows.GetText(Steps, row)!.Split(' ')
                        .Select(step => long.Parse(step, CultureInfo.InvariantCulture))],
                    rows[Journeys, row]);
            }
        }
    }
}
