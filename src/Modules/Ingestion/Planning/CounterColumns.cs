using System.Text.RegularExpressions;

namespace LiveInsight.Ingestion;

/// <summary>Recognises the exports of people counters, and maps their columns.</summary>
internal static partial class CounterColumns
{
    private const int FewestRises = 24;

    private static readonly string[] Starts =
        ["intervalstart", "periodstart", "starttime", "startdatetime", "start", "from", "fromtime", "begin", "recorddate", "counttime"];

    private static readonly string[] Stores = ["venue", "mall", "building", "sitename", "sitecode", "library", "centre", "center"];

    private static readonly string[] Doors =
    [
        "door", "doorname", "doorid", "entrance", "entrancename", "gate", "gatename", "entry", "line", "linename", "countline",
        "porte", "tur", "eingang", "puerta", "porta", "deur", "countername", "counter", "counterid", "sensorname", "sensor",
        "sensorid", "cameraname", "camera", "devicename", "device", "deviceid", "cameraserialnumber", "serialnumber",
    ];

    private static readonly Field[] Figures = [Field.Entries, Field.Exits, Field.HeadCount];

    /// <summary>Whether a header's name is a counter's.</summary>
    public static bool Knows(string key) => key is "in" or "out" || Starts.Take(2).Contains(key) || PeopleIn().IsMatch(key);

    /// <summary>True, with the columns mapped, for a table of counts. Any other plan is left as it was.</summary>
    public static bool Claim(Plan plan, Candidates candidates, Evidence evidence, ReadOptions options)
    {
        if (options.IsReference || (options.Kind is { } kind && kind != DoorCount.Schema))
        {
            return false;
        }

        var isStated = options.Kind is not null || Figures.Any(plan.Has);
        var found = FindFigures(plan, evidence, isStated);
        if (!isStated && (found.Count == 0 || IsSomethingElse(plan, candidates, found)))
        {
            return false;
        }

        foreach (var (field, column) in found.Where(figure => plan.IsOpen(figure.Key)))
        {
            plan.Sources[field] = new Source(column, "a people counter's name");
        }

        if (!Figures.Any(plan.Has))
        {
            throw new UnrecognisedException("No column holds a count of people. Name one with --map in=COLUMN.");
        }

        MapTheRest(plan, candidates, evidence);
        return true;
    }

    /// <summary>Refuses what would be added up wrongly. Call it once the time is known.</summary>
    public static void Check(Plan plan, Evidence evidence)
    {
        if (!evidence.IsWhole || plan.Sources.GetValueOrDefault(Field.Entries) is not { } entries)
        {
            return;
        }

        string Cells(Row row, params Field[] fields) =>
            string.Join('\n', fields.Select(plan.ColumnOf).Where(column => column >= 0).Select(column => row[column].ToString()));

        // Rows of one time would replace each other, unless the column that tells them apart is read as the door.
        var sameTime = evidence.Sample.GroupBy(row => Cells(row, Field.Time, Field.Date, Field.Store, Field.Door)).ToList();
        var splitting = Enumerable.Range(0, plan.Header.Count).FirstOrDefault(
            column => !plan.Uses(column) && Separates(sameTime, column, evidence), -1);
        if (splitting >= 0 && plan.IsOpen(Field.Door))
        {
            plan.Sources[Field.Door] = new Source(splitting, "it tells apart the rows of one time");
        }
        else if (splitting >= 0)
        {
            throw new RefusalException(
                $"Rows with the same time, store and door differ in {plan.Quote(splitting)}, and would replace each other. "
                + $"Say what tells them apart, as in {plan.MapOption(Field.Door, splitting)}.");
        }

        var series = evidence.Sample.GroupBy(row => Cells(row, Field.Store, Field.Door))
            .Select(door => door.Select(row => NumberText.Parse(row[entries.Column])?.Under(DecimalMark.Point)).OfType<decimal>().ToList());
        if (!entries.IsStated && series.Any(IsRunningTotal))
        {
            throw new RefusalException(
                $"{plan.Quote(entries.Column)} hardly ever falls, so it looks like a running total. Export the count of each "
                + $"interval; or, if that is what it is, pass {plan.MapOption(Field.Entries, entries.Column)}.");
        }
    }

    private static bool Separates(List<IGrouping<string, Row>> sameTime, int column, Evidence evidence)
    {
        var rows = sameTime.Sum(group => group.Count());
        var values = sameTime.SelectMany(group => group).DistinctBy(row => row[column].ToString()).Count();
        var isLabel = !evidence.IsNumeric(column) || values * 2 <= rows && values <= sameTime.Max(group => group.Count());
        return rows * 2 >= sameTime.Count * 3 && isLabel
            && sameTime.TrueForAll(group => group.DistinctBy(row => row[column].ToString()).Count() == group.Count());
    }

    /// <summary>It rises at least ten times as often as it falls, which it may when it is reset at night.</summary>
    private static bool IsRunningTotal(List<decimal> counts)
    {
        var steps = counts.Zip(counts.Skip(1), (one, next) => Math.Sign(next - one)).ToList();
        var rises = steps.Count(step => step > 0);
        return rises >= FewestRises && rises >= 10 * steps.Count(step => step < 0);
    }

    private static Dictionary<Field, int> FindFigures(Plan plan, Evidence evidence, bool isStated)
    {
        var (keys, found) = (plan.Header.Keys, new Dictionary<Field, int>());
        bool IsWhole(int column) => evidence.Mostly(
            column,
            value => NumberText.Parse(value) is not null && WholeNumber().IsMatch(value),
            ifEmpty: isStated || keys[column] is "in" or "out" or "entries" or "exits" or "headcount");

        // Of several, the total: "Adults in", "Children in", "Total in".
        void Find(Field field, Func<string, bool> isNamed)
        {
            var columns = Enumerable.Range(0, keys.Length)
                .Where(column => !plan.Uses(column) && isNamed(keys[column]) && (isStated || IsWhole(column)))
                .OrderBy(column => !keys[column].Contains("total", StringComparison.Ordinal));
            if (columns.FirstOrDefault(-1) is >= 0 and var column)
            {
                found.TryAdd(field, column);
            }
        }

        Find(Field.Entries, PeopleIn().IsMatch);
        Find(Field.Exits, PeopleOut().IsMatch);
        Find(Field.HeadCount, key => key is "headcount");
        if (!plan.Has(Field.Entries))
        {
            Find(Field.Entries, Footfall().IsMatch);
        }

        if (found.Count == 0 && !Figures.Any(plan.Has) && (isStated || keys.Any(key => Doors.Take(7).Contains(key))))
        {
            Find(Field.Entries, key => key is "count" or "counts");
        }

        return found;
    }

    /// <summary>Sales, stock and bank statements have such columns too. Beside in and out, a bare total is their sum.</summary>
    private static bool IsSomethingElse(Plan plan, Candidates candidates, Dictionary<Field, int> found)
    {
        var hasBothWays = found.ContainsKey(Field.Entries) && found.ContainsKey(Field.Exits);
        bool Has(params Field[] fields) => fields.Any(field => plan.Has(field) || candidates.For(field).Any(source =>
            !found.ContainsValue(source.Column) && !(hasBothWays && plan.Header.Keys[source.Column] is "total" or "sum" or "net")));

        return Has(Field.Sku, Field.Product, Field.Transaction, Field.UnitPrice, Field.Amount, Field.OrderTotal, Field.Rssi)
            || (!hasBothWays && (Has(Field.Quantity, Field.Device) || found.ContainsKey(Field.Exits)))
            || plan.Header.Keys.Any(key => key is "balance" or "account" or "currency" or "employee" or "holiday" or "isholiday");
    }

    private static void MapTheRest(Plan plan, Candidates candidates, Evidence evidence)
    {
        void Map(Field field, IEnumerable<int> columns)
        {
            if (plan.IsOpen(field) && columns.FirstOrDefault(column => column >= 0 && !plan.Uses(column), -1) is >= 0 and var column)
            {
                plan.Sources[field] = new Source(column, "a people counter's name");
            }
        }

        IEnumerable<int> Named(string[] keys) => keys.Select(key => Array.IndexOf(plan.Header.Keys, key));

        if (plan.Sources.Remove(Field.Venue, out var venue))
        {
            plan.Sources.TryAdd(Field.Store, venue);
        }

        if (plan.Constants.Remove(Field.Venue, out var name))
        {
            plan.Constants.TryAdd(Field.Store, name);
        }

        Map(Field.Time, Named(Starts)
            .Where(column => column >= 0 && evidence.Mostly(column, value => TimeParser.Parse(value) is not null)));
        Map(Field.Door, Named(Doors));
        Map(Field.Store, candidates.For(Field.Store).Select(source => source.Column).Concat(Named(Stores)));
    }

    private const string Filler =
        "(total|sum|count|counts|counted|value|number|num|no|of|people|persons?|visitors?|customers?|pedestrians?|traffic|footfall"
        + "|coming|going|walk|door|anzahl|besucher|personen|nb|nombre)*";

    [GeneratedRegex($"^{Filler}(ins?|entries|entry|enters?|entered|entering|entrances|inbound|incoming|inflow|ingress|entrees"
        + $"|eintritte|eingange|rein|entradas|ingressi|entrate){Filler}$")]
    private static partial Regex PeopleIn();

    [GeneratedRegex($"^{Filler}(outs?|exits?|exited|exiting|leaving|outbound|outgoing|outflow|egress|sorties|austritte|ausgange"
        + $"|raus|salidas|saidas|uscite){Filler}$")]
    private static partial Regex PeopleOut();

    [GeneratedRegex("^(total|store|door|foot)?(footfall|visitors?|traffic|people|gate|besucher|visiteurs|visitantes|bezoekers)(count)?$")]
    private static partial Regex Footfall();

    [GeneratedRegex(@"^\s*-?(\d+([.,]0+)?|\d{1,3}([.,  ]\d{3})+)\s*$")]
    private static partial Regex WholeNumber();
}
