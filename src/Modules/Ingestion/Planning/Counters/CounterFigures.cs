using System.Text.RegularExpressions;

namespace LiveInsight.Ingestion;

/// <summary>Finds the columns that hold a people counter's figures. It changes no plan.</summary>
internal sealed partial class CounterFigures
{
    private const string Filler =
        "(total|sum|count|counts|counted|value|number|num|no|of|people|persons?|visitors?|customers?|pedestrians?"
        + "|traffic|footfall|coming|going|walk|door|anzahl|besucher|personen|nb|nombre|cumulative|running)*";

    private readonly Plan plan;
    private readonly Evidence evidence;
    private readonly bool isStated;

    /// <param name="isStated">The user or the source has said that the table holds counts.</param>
    /// <param name="namesDoor">A column is called Door, Entrance or the like.</param>
    public CounterFigures(Plan plan, Evidence evidence, bool isStated, bool namesDoor)
    {
        (this.plan, this.evidence, this.isStated) = (plan, evidence, isStated);
        Find(Field.Entries, PeopleIn().IsMatch);
        Find(Field.Exits, PeopleOut().IsMatch);
        Find(Field.HeadCount, key => key is "headcount");
        if (!HasBothWays)
        {
            FindDirection();
        }

        if (plan.Has(Field.Entries) || plan.Has(Field.Exits) || plan.Has(Field.HeadCount))
        {
            return;
        }

        if (Columns.Count == 0)
        {
            FindDoorPairs();
        }

        Find(Field.Entries, Footfall().IsMatch);
        if (Columns.Count == 0 && (isStated || namesDoor))
        {
            Find(Field.Entries, key => key is "count" or "counts" or "reading");
        }

        if (Columns.Count == 0)
        {
            Find(Field.Entries, NamedCounter().IsMatch);
            Door = Columns.TryGetValue(Field.Entries, out var column) ? plan.Header.Names[column] : null;
        }
    }

    public Dictionary<Field, int> Columns { get; } = [];

    /// <summary>The door that the columns' names tell of.</summary>
    public string? Door { get; private set; }

    public Doubt? Doubt { get; private set; }

    public bool HasBothWays => Columns.ContainsKey(Field.Direction)
        || (Columns.ContainsKey(Field.Entries) && Columns.ContainsKey(Field.Exits));

    private IEnumerable<int> Unused =>
        Enumerable.Range(0, plan.Header.Count).Where(column => !plan.Uses(column) && !Columns.ContainsValue(column));

    public static bool Knows(string key) => PeopleIn().IsMatch(key) || NamedCounter().IsMatch(key);

    /// <summary>Of several, the total: "Adults in", "Children in", "Total in".</summary>
    private void Find(Field field, Func<string, bool> isNamed)
    {
        var keys = plan.Header.Keys;
        var columns = Unused.Where(column => isNamed(keys[column]) && MayBeFigure(column))
            .OrderBy(column => !keys[column].Contains("total", StringComparison.Ordinal));
        if (columns.FirstOrDefault(-1) is >= 0 and var column)
        {
            Columns.TryAdd(field, column);
        }
    }

    /// <summary>Where counts are expected, a damaged first record must not hide a field's own column.</summary>
    private bool MayBeFigure(int column) => IsWhole(column)
        || (isStated && (HasOwnName(column) || evidence.IsNumeric(column, ifEmpty: true)));

    private bool HasOwnName(int column) =>
        plan.Header.Keys[column] is "in" or "out" or "entries" or "exits" or "headcount";

    private bool IsWhole(int column) => evidence.Mostly(
        column,
        value => NumberText.Parse(value) is not null && WholeNumber().IsMatch(value),
        ifEmpty: HasOwnName(column));

    /// <summary>A column of "in" and "out", with a figure beside it, or with a row for each person.</summary>
    private void FindDirection()
    {
        static bool IsWay(string value) => DoorCount.IsInward(NameKey.Of(DoorCount.Direction, value)) is not null;

        var keys = plan.Header.Keys;
        var direction = Unused.FirstOrDefault(
            column => DirectionName().IsMatch(keys[column]) && evidence.Mostly(column, IsWay), -1);
        if (direction < 0 && !plan.Has(Field.Direction))
        {
            return;
        }

        Find(Field.Entries, key => key.Length > 0 && BareCount().IsMatch(key));
        var mayHaveFigure = Unused.Any(column => IsWhole(column) && !NumberedThing().IsMatch(keys[column]));
        if (direction >= 0 && (Columns.ContainsKey(Field.Entries) || isStated || !mayHaveFigure))
        {
            Columns[Field.Direction] = direction;
        }
    }

    /// <summary>"Pier IN" and "Pier OUT", as Eco-Counter writes them beside their total, "Pier".</summary>
    private void FindDoorPairs()
    {
        var names = plan.Header.Names;
        int Named(string name) => Unused.FirstOrDefault(
            column => names[column].Equals(name, StringComparison.OrdinalIgnoreCase) && IsWhole(column), -1);
        bool CountsPeople(string door) => !NotPeople().IsMatch(door)
            && (PeopleOrDoor().IsMatch(door) || (Named(door) >= 0 && !Vocabulary.Knows(Letters.Key(door))));

        var pairs = names.Select(name => InwardName().Match(name)).Where(match => match.Success)
            .Select(match => (
                Door: match.Groups["door"].Value, In: Named(match.Value),
                Out: Named($"{match.Groups["door"].Value}{match.Groups["gap"].Value}out")))
            .Where(pair => pair is { In: >= 0, Out: >= 0 } && CountsPeople(pair.Door))
            .ToList();
        if (pairs is [var first, ..])
        {
            (Columns[Field.Entries], Columns[Field.Exits], Door) = (first.In, first.Out, first.Door);
        }

        if (pairs.Count > 1)
        {
            var all = new Answer("They are doors of one place: add them")
                .Mapping(Field.Entries, string.Join(" + ", pairs.Select(pair => names[pair.In])))
                .Mapping(Field.Exits, string.Join(" + ", pairs.Select(pair => names[pair.Out])));
            Doubt = new Doubt($"It has in and out for {pairs.Count} counters.", [all])
            {
                Advice = "Or load it once for each, with --map in=COLUMN --map out=COLUMN --set store=NAME.",
            };
        }
    }

    [GeneratedRegex($"^{Filler}(ins?|entries|entry|enters?|entered|entering|entrances|inbound|incoming"
        + $"|inflow|ingress|entrees|eintritte|eingange|rein|entradas|ingressi|entrate){Filler}$")]
    private static partial Regex PeopleIn();

    [GeneratedRegex($"^{Filler}(outs?|exits?|exited|exiting|leaving|outbound|outgoing|outflow|egress|sorties"
        + $"|austritte|ausgange|raus|salidas|saidas|uscite){Filler}$")]
    private static partial Regex PeopleOut();

    [GeneratedRegex("^(total|store|door|foot)?(footfall|visitors?|traffic|people|gatecount"
        + "|besucher|visiteurs|visitantes|bezoekers)(count)?$")]
    private static partial Regex Footfall();

    [GeneratedRegex($"^{Filler}$")]
    private static partial Regex BareCount();

    [GeneratedRegex("^(?!.*(bike|cycl|vehicle|sales|till|cash|receipt|order|row|line|coin))"
        + ".{2,}(counter|pedestrians)$")]
    private static partial Regex NamedCounter();

    [GeneratedRegex("^(direction|dir|inout|inorout|flow|way|movement|event|eventtype|type|richtung|sens|sentido)$")]
    private static partial Regex DirectionName();

    [GeneratedRegex("(id|door|gate|store|site|sensor|camera|line|time|timestamp|date|hour)$")]
    private static partial Regex NumberedThing();

    [GeneratedRegex("^(?<door>.+?)(?<gap>[ _-]+)in$", RegexOptions.IgnoreCase)]
    private static partial Regex InwardName();

    [GeneratedRegex("pedestrian|people|visitor|footfall|door|entrance|gate|counter", RegexOptions.IgnoreCase)]
    private static partial Regex PeopleOrDoor();

    [GeneratedRegex(@"bike|cycl|vehicle|\bcars?\b|scooter|horse|cash|money|stock", RegexOptions.IgnoreCase)]
    private static partial Regex NotPeople();

    [GeneratedRegex(@"^\s*-?(\d+([.,]0+)?|\d{1,3}([.,  ]\d{3})+)\s*$")]
    private static partial Regex WholeNumber();
}
