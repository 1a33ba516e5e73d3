namespace LiveInsight.Ingestion;

/// <summary>Recognises the exports of people counters, and maps their columns.</summary>
internal static class CounterColumns
{
    private const string Why = "a people counter's name";

    private static readonly string[] Starts =
    [
        "intervalstart", "periodstart", "starttime", "startdatetime", "start", "from", "fromtime", "begin",
        "recorddate", "counttime",
    ];

    private static readonly string[] Stores =
        ["venue", "mall", "building", "sitename", "sitecode", "library", "centre", "center"];

    private static readonly string[] Doors =
    [
        "door", "doorname", "doorid", "entrance", "entrancename", "gate", "gatename", "entry", "line", "linename",
        "countline", "porte", "tur", "eingang", "puerta", "porta", "deur", "countername", "counter", "counterid",
        "sensorname", "sensor", "sensorid", "cameraname", "camera", "devicename", "device", "deviceid",
        "cameraserialnumber", "serialnumber",
    ];

    private static readonly Field[] Figures = [Field.Entries, Field.Exits, Field.HeadCount];

    /// <summary>Whether a header's name is a counter's.</summary>
    public static bool Knows(string key) =>
        key is "in" or "out" or "direction" || Starts.Take(2).Contains(key) || CounterFigures.Knows(key);

    /// <summary>True, with the columns mapped, for a table of counts. Any other plan is left as it was.</summary>
    public static bool Claim(Plan plan, Candidates candidates, Evidence evidence, ReadOptions options)
    {
        if (options.IsReference || (options.Kind is { } kind && kind != DoorCount.Schema))
        {
            return false;
        }

        var isStated = options.Kind is not null || Figures.Any(plan.Has) || plan.Has(Field.Direction)
            || plan.Constants.GetValueOrDefault(Field.CountIs) == DoorCount.RunningTotal;
        var namesDoor = plan.Header.Keys.Any(key => Doors.Take(7).Contains(key));
        var found = new CounterFigures(plan, evidence, isStated, namesDoor);
        if (!isStated && (found.Columns.Count == 0 || IsSomethingElse(plan, candidates, found)))
        {
            return false;
        }

        foreach (var (field, column) in found.Columns.Where(figure => plan.IsOpen(figure.Key)))
        {
            plan.Sources[field] = new Source(column, Why);
        }

        MapTheRest(plan, candidates, evidence);
        if (found.Door is { } door && plan.IsOpen(Field.Door))
        {
            plan.Constants[Field.Door] = door;
        }

        if (found.Doubt is { } doubt)
        {
            plan.Ask(doubt);
        }

        if (!Figures.Any(plan.Has))
        {
            plan.Constants[Field.CountIs] = plan.Has(Field.Direction)
                ? DoorCount.Passage
                : throw new UnrecognisedException("No column holds a count of people. Name one with --map in=COLUMN.");
        }

        return true;
    }

    /// <summary>Sales, stock and bank statements have such columns too. A total of in and out is no money.</summary>
    private static bool IsSomethingElse(Plan plan, Candidates candidates, CounterFigures found)
    {
        bool IsOther(Source source) => !found.Columns.ContainsValue(source.Column)
            && !(found.HasBothWays && plan.Header.Keys[source.Column] is "total" or "sum" or "net");
        bool Has(params Field[] fields) => fields.Any(field => plan.Has(field) || candidates.For(field).Any(IsOther));

        var isOneWay = !found.HasBothWays;
        return Has(Field.Sku, Field.Product, Field.Transaction, Field.UnitPrice, Field.Amount)
            || Has(Field.OrderTotal, Field.Rssi)
            || (isOneWay && (Has(Field.Quantity, Field.Device) || found.Columns.ContainsKey(Field.Exits)))
            || plan.Header.Keys.Any(key =>
                key is "balance" or "account" or "currency" or "employee" or "holiday" or "isholiday");
    }

    private static void MapTheRest(Plan plan, Candidates candidates, Evidence evidence)
    {
        void Map(Field field, IEnumerable<int> columns)
        {
            var column = columns.FirstOrDefault(column => column >= 0 && !plan.Uses(column), -1);
            if (plan.IsOpen(field) && column >= 0)
            {
                plan.Sources[field] = new Source(column, Why);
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
        Map(Field.CountIs, Named(["countis"]));
        Map(Field.Door, Named(Doors));
        Map(Field.Store, candidates.For(Field.Store).Select(source => source.Column).Concat(Named(Stores)));
    }
}
