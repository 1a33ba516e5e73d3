using System.Text.RegularExpressions;

namespace LiveInsight.Tests.Engine;

/// <summary>
/// A module's SQL names only the tables that it creates. It asks for the others through a port in Core.
/// </summary>
public sealed partial class TableOwnershipTests
{
    private static readonly string[] Allowed =
    [
        // The pipeline is what writes and replaces every kind of event.
        "Pipeline -> sale_lines",

        // A sale's line may report stock, and is then a stock event too.
        "Inventory -> sale_lines",

        // One migration step of each notes what format 1 had stored.
        "Pipeline -> state", "Pipeline -> topics", "Reference -> state", "Reference -> topics",
    ];

    [Fact]
    public void A_module_names_only_its_own_tables() =>
        Assert.Equal(Allowed.Order(), ForeignTables(Path.Combine(Machine.Repository, "src", "Modules")));

    [Fact]
    public void A_query_on_another_module_s_table_is_caught()
    {
        using var tree = new Sandbox();
        tree.Write(
            "Sales/Tables.cs", """Migration.History("sale_lines", "sku BIGINT"); "CREATE TABLE offers (id BIGINT)" """);
        tree.Write("Sales/Own.cs", "SELECT 1 FROM sale_lines JOIN offers USING (id)");
        tree.Write("Alerts/Rules/Slump.cs", "SELECT sum(amount) FROM {SaleLine.Schema.Table}");
        tree.Write("Mall/Eraser.cs", "DELETE FROM offers");

        Assert.Equal(["Alerts -> sale_lines", "Mall -> offers"], ForeignTables(tree.Folder));
    }

    [GeneratedRegex("""(?:CREATE TABLE (?:IF NOT EXISTS )?|Migration\.History\(\s*")(\w+)""")]
    private static partial Regex Created();

    [GeneratedRegex(@"\b(?:FROM|JOIN|INTO|UPDATE|ALTER TABLE) (\w+)")]
    private static partial Regex Named();

    private static List<string> ForeignTables(string modules)
    {
        var files = Directory.GetDirectories(modules)
            .SelectMany(module => Directory.GetFiles(module, "*.cs", SearchOption.AllDirectories), (module, file) => (
                Module: Path.GetFileName(module),
                Text: File.ReadAllText(file).Replace("{SaleLine.Schema.Table}", "sale_lines")))
            .ToList();
        ILookup<string, string> Tables(Regex pattern) => files
            .SelectMany(
                file => pattern.Matches(file.Text), (file, match) => (file.Module, Table: match.Groups[1].Value))
            .ToLookup(use => use.Table, use => use.Module);

        var owners = Tables(Created());
        return
        [
            .. Tables(Named()).Where(table => owners.Contains(table.Key))
                .SelectMany(table => table.Except(owners[table.Key]).Select(module => $"{module} -> {table.Key}"))
                .Order(),
        ];
    }
}
