using System.CommandLine;

namespace LiveInsight.Core;

/// <summary>The options of every command that reads files.</summary>
internal sealed class ReadingOptions
{
    private readonly Option<string> layout =
        new("--layout") { Description = "Read with this layout, rather than recognising one.", HelpName = "NAME" };
    private readonly Option<string[]> map =
        CliCommand.Repeatable("--map", "field=column", "Read a field from this column.");
    private readonly Option<string[]> set =
        CliCommand.Repeatable("--set", "field=value", "Give every record this value.");
    private readonly Option<string> timeZone =
        new("--timezone")
        {
            Description = "The zone of times with no offset. The data folder remembers it.",
            HelpName = "ZONE",
        };
    private readonly Option<string> dateOrder =
        new("--date-order") { Description = "Whether 01/02/2025 is day first or month first.", HelpName = "dmy|mdy" };
    private readonly Option<string[]> reference = CliCommand.Repeatable(
        "--reference", "FILE", "Stores, features, products or customers. The data folder remembers them.");

    private readonly Option<bool> replace =
        new("--replace")
        {
            Description = "The files are all there is for their stores and dates: "
                + "take out stored sales that they lack.",
        };

    public ReadingOptions(Command command)
    {
        foreach (var option in new Option[] { layout, map, set, timeZone, dateOrder, reference, replace })
        {
            command.Add(option);
        }
    }

    public void Override(SettingOverrides settings) => settings.From(timeZone, "timezone");

    public Zone? TimeZone(ParseResult args) => args.GetValue(timeZone) is { } name ? Zone.Parse(name) : null;

    public IReadOnlyList<string> References(ParseResult args, Terminal terminal) =>
        [.. (args.GetValue(reference) ?? []).Select(terminal.FullPath)];

    public ReadOptions Read(ParseResult args) => new()
    {
        Layout = args.GetValue(layout),
        Map = Pairs(args, map),
        Set = Pairs(args, set),
        ReplacesDates = args.GetValue(replace),
        DateOrder = args.GetValue(dateOrder)?.ToLowerInvariant() switch
        {
            null => null,
            "dmy" => DateOrder.Dmy,
            "mdy" => DateOrder.Mdy,
            var other =>
                throw new UsageException(
                    $"--date-order is '{other}'. It must be dmy (day first) or mdy (month first)."),
        },
    };

    private static Dictionary<string, string> Pairs(ParseResult args, Option<string[]> option)
    {
        var pairs = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var pair in args.GetValue(option) ?? [])
        {
            var parts = pair.Split('=', 2);
            var name = parts[0].Trim();

            // These are lists, so a further answer adds to the earlier ones.
            var earlier = name is "counted" or "not_counted" && pairs.TryGetValue(name, out var words)
                ? words + ","
                : "";
            pairs[name] = parts.Length == 2
                ? earlier + parts[1]
                : throw new UsageException($"{option.Name} '{pair}' has no '='. Write it as {option.HelpName}.");
        }

        return pairs;
    }
}
