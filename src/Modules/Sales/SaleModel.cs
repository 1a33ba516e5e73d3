using System.Text.Json;
using System.Text.RegularExpressions;

namespace LiveInsight.Sales;

/// <summary>The settings under <c>fields</c>.</summary>
internal sealed class FieldSettings
{
    public List<string> Dimensions { get; set; } = [];

    public List<string> Sums { get; set; } = [];
}

/// <summary>
/// Gives each of the user's fields a spare column of <see cref="SaleLine"/>. The store remembers which, so that the
/// settings can be reordered, and a command or a worker with other settings sees the same fields.
/// </summary>
internal sealed partial class SaleModel : ISaleModel
{
    private const string State = "sales.own_fields";

    private static readonly string[] Reserved =
    [
        "time", "date", "time_zone", "type", "status", "occurrence", "updated_at", "partial", "refunded", "received",
        "target",
        "time_slot", "hour", "weekday", "window_start", "revision", "final", "local_time", "grain",
    ];

    public SaleModel(FieldSettings settings, IStore store)
    {
        var declared = new Names(Checked(settings.Dimensions), Checked(settings.Sums));
        var stored = store.Read(Read);
        if (declared.Dimensions.Except(stored.Dimensions).Any() || declared.Sums.Except(stored.Sums).Any())
        {
            stored = store.Write(writer => Add(writer, declared));
        }

        Own =
        [
            .. stored.Dimensions.Zip(
                SaleLine.OwnDimensions, (name, column) => FieldOf(name, column, FieldRole.Dimension)),
            .. stored.Sums.Zip(SaleLine.OwnSums, (name, column) => FieldOf(name, column, FieldRole.Sum)),
        ];
        if (Own.Count > 0)
        {
            store.Write(writer => writer.Expect(SaleLine.Schema, Own.Select(field => field.Column)));
        }
    }

    public IReadOnlyList<SaleField> Own { get; }

    private static SaleField FieldOf(string name, Column column, FieldRole role) =>
        new(column.Called(name), role, "Declared in the settings.") { IsNegativeOnReturn = role == FieldRole.Sum };

    private static Names Read(IStoreReader store) =>
        store.GetState(State) is { } json
            ? JsonSerializer.Deserialize<Names>(json, ResultFormats.Json)!
            : new Names([], []);

    private static Names Add(IStoreWriter store, Names declared)
    {
        var stored = Read(store);
        var all = new Names([.. stored.Dimensions.Union(declared.Dimensions)], [.. stored.Sums.Union(declared.Sums)]);
        if (all.Dimensions.Intersect(all.Sums).FirstOrDefault() is { } both)
        {
            throw new UsageException(
                $"fields: '{both}' is, or was, both a dimension and a sum. Give one of them another name.");
        }

        if (Math.Max(all.Dimensions.Length, all.Sums.Length) > SaleLine.OwnFields)
        {
            throw new UsageException(
                $"fields: a store holds {SaleLine.OwnFields} dimensions and {SaleLine.OwnFields} sums of your own, "
                + "counting those declared earlier. Declare fewer.");
        }

        store.SetState(State, JsonSerializer.Serialize(all, ResultFormats.Json));
        return all;
    }

    private static string[] Checked(List<string> names) => [.. names.Select(Checked).Distinct()];

    private static string Checked(string typed)
    {
        var name = typed.Trim().ToLowerInvariant();
        if (!FieldName().IsMatch(name))
        {
            throw new UsageException(
                $"fields: '{typed}' cannot name a field. Use up to 40 letters, digits and underscores, "
                + $"starting with a letter.");
        }

        var isTaken = Reserved.Contains(name) || SaleLine.Schema.Find(name) is not null || SalesFacts.IsMeasure(name);
        return isTaken ? throw new UsageException($"fields: '{name}' is built in. Choose another name.") : name;
    }

    [GeneratedRegex("^[a-z][a-z0-9_]{0,39}$")]
    private static partial Regex FieldName();

    private sealed record Names(string[] Dimensions, string[] Sums);
}
