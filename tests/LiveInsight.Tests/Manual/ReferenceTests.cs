using System.CommandLine;
using System.Text.Json;
using System.Text.RegularExpressions;
using LiveInsight.Host;

namespace LiveInsight.Tests.Manual;

/// <summary>
/// The lists in <c>docs/reference</c> come from the code, and every link of the manual leads somewhere.
/// </summary>
public sealed partial class ReferenceTests
{
    [Fact]
    public async Task The_generated_file_is_up_to_date()
    {
        using var sandbox = new Sandbox();
        await using var server = await sandbox.Serve();
        Match("commands", "Commands", "`liveinsight COMMAND --help` prints the same.", Commands());
        Match("settings", "Settings",
            "[Configuration](../configuration.md) says where they go, and each feature's page what they mean.",
            Table(["Setting", "Default", "Takes"], Settings("", JsonElement.Parse((await sandbox.Run("schema")).Out))));
        Match("fields", "Fields of a sale", "[Fields](../fields.md) says how they are read, and how to add your own.",
            Fields());
        Match("datasets", "Datasets and views", "[Queries](../queries.md) says what each measure means.",
            Datasets(server.Get<IQueries>()));
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        string[] pages =
        [
            .. Directory.GetFiles(Machine.Repository, "*.md"),
            .. Directory.GetFiles(Path.Combine(Machine.Repository, "docs"), "*.md", SearchOption.AllDirectories),
        ];
        var links = pages.SelectMany(
            page => Links().Matches(File.ReadAllText(page)), (page, link) => (Page: page, Link: link)).ToList();

        Assert.True(links.Count > 100);
        Assert.Equal("",
            string.Join('\n', links.Where(one => !Leads(one.Page, one.Link)).Select(one => $"{one.Page}: {one.Link}")));
    }

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#]*)(#(?<heading>[^)]*))?\)")]
    private static partial Regex Links();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex NotInAnchors();

    private static bool Leads(string page, Match link)
    {
        var target = link.Groups["file"].Length == 0
            ? page
            : Path.Combine(Path.GetDirectoryName(page)!, link.Groups["file"].Value);
        return Path.Exists(target) && (!link.Groups["heading"].Success || File.ReadLines(target)
            .Where(line => line.StartsWith('#'))
            .Select(line => NotInAnchors().Replace(line, "").Trim().Replace(' ', '-').ToLowerInvariant())
            .Contains(link.Groups["heading"].Value));
    }

    private static void Match(string name, string title, string lead, string body) => Generated.Match(
        $"docs/reference/{name}.md", $"# {title}\n\n<!-- Written by scripts/generate. -->\n{lead}\n\n{body}");

    private static string Table(string[] header, IEnumerable<string?[]> rows) => string.Concat(
        rows.Prepend([.. header.Select(_ => "---")]).Prepend(header)
            .Select(row => $"| {string.Join(" | ", row.Select(cell => cell?.Replace("|", "\\|")))} |\n"));

    private static string Code(IEnumerable<string> names) => string.Join(", ", names.Select(name => $"`{name}`"));

    private static string Commands()
    {
        static string Options(Command command) => Table(["Argument or option", "Meaning"],
        [
            .. command.Arguments.Select(argument => new[] { $"`{argument.Name}`", argument.Description }),
            .. command.Options.Where(option => !option.Hidden)
                .Select(option => new[] { $"`{$"{option.Name} {option.HelpName}".Trim()}`", option.Description }),
        ]);

        var root = new CommandCatalog().Parse(["--help"]).RootCommandResult.Command;
        return $"## Every command\n\n{Options(root)}"
            + string.Concat(root.Subcommands.OfType<CliCommand>().Select(command =>
            $"\n## {command.Name}\n\n{command.Description}\n\n```sh\n"
            + string.Concat(command.Examples.Select(example => $"liveinsight {example}\n")) + "```\n"
            + (command.Options.Count + command.Arguments.Count > 0 ? $"\n{Options(command)}" : "")));
    }

    private static IEnumerable<string?[]> Settings(string path, JsonElement schema)
    {
        static JsonElement? Part(JsonElement of, string name) =>
            of.TryGetProperty(name, out var part) && part.ValueKind != JsonValueKind.False ? part : null;

        if (Part(schema, "properties") is { } members)
        {
            return members.EnumerateObject().OrderBy(member => path == "" ? member.Name : "", StringComparer.Ordinal)
                .SelectMany(member => Settings($"{path}.{member.Name}".TrimStart('.'), member.Value));
        }

        if (Part(schema, "additionalProperties") is { } entry)
        {
            return Settings($"{path}.NAME", entry);
        }

        if (Part(schema, "items") is { } item && Part(item, "properties") is not null)
        {
            return Settings($"{path}[]", item);
        }

        var value = Part(schema, "anyOf")?[0] ?? schema;
        var takes = Part(schema, "items") is not null
            ? "a list"
            : Describe(Part(value, "enum") is null ? Part(value, "anyOf")?[0] ?? value : value);

        // These two defaults depend on the machine.
        var usual = path is "node" or "queries.at_once" ? null : Part(schema, "default");
        return [[$"`{path}`", usual is { } given ? $"`{given.GetRawText().Trim('"')}`" : "", takes]];
    }

    private static string Describe(JsonElement value) => value switch
    {
        _ when value.TryGetProperty("enum", out var choices) => choices[0].ValueKind == JsonValueKind.True
            ? "`true`, `false`"
            : Code(choices.EnumerateArray().Select(choice => choice.ToString())),
        _ when value.TryGetProperty("minimum", out var least) => $"{least} to {value.GetProperty("maximum")}",
        _ when value.TryGetProperty("pattern", out var pattern) =>
            Regex.IsMatch("30s", pattern.ToString()) ? "a duration"
                : Regex.IsMatch("03:00", pattern.ToString()) ? "a time of day" : "a date",
        _ => value.GetProperty("type").ValueKind == JsonValueKind.String ? "a number" : "text",
    };

    private static string Fields() => Table(["Field", "In queries", "Meaning"], SaleLine.Fields.Select(field => new[]
    {
        $"`{field.Name}`",
        field.Role switch
        {
            FieldRole.Dimension => "a dimension",
            FieldRole.Sum => $"the measure `{field.Measure ?? field.Name}`",
            _ => "",
        },
        field.Description + (field.IsNegativeOnReturn ? " Negative on a return." : ""),
    }));

    private static string Datasets(IQueries queries) =>
        Table(["Dataset", "Dimensions", "Measures"],
            queries.Datasets.OrderBy(dataset => dataset.Name, StringComparer.Ordinal)
            .Select(dataset => new[] { $"`{dataset.Name}`", Code(dataset.Dimensions), Code(dataset.Measures) }))
        + "\n## Views\n\n"
        + Table(["View", "Dataset", "By", "Window", "Shows"],
            queries.Views.OrderBy(view => (view.Dataset + " " + view.Name), StringComparer.Ordinal)
            .Select(
                view => new[] { $"`{view.Name}`", view.Dataset, Code(view.By), view.Window?.Name, view.Description }));
}
